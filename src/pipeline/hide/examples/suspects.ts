// Which values in an example need a look. The index knows every schema that could describe each of them
// (openapi/json-schema/instances.ts). Where none of those is hidden or hides a value, cleaning would change nothing.
import type { Instance, Slot } from '../../../openapi/json-schema/instances.js';
import type { SchemaSet } from '../../../openapi/json-schema/schema-set.js';
import type { Place } from '../../../openapi/place.js';
import type { Key } from '../../../openapi/pointer.js';
import { schemaOf } from '../../../openapi/schemas.js';
import type { Subject } from '../../terms.js';
import type { Verdicts } from '../verdicts.js';

/** A value with all that is in it, or only what lies under some of its keys. */
export type Suspects = typeof EVERYTHING | ReadonlyMap<Key, Suspects>;
export const EVERYTHING = 'everything';

interface SuspectKeys {
  readonly names: Set<string>;
  /** How many of the slot's keys have been judged, of each list. It gains more as further examples are read. */
  judged: number;
  declaredJudged: number;
}

export class SuspectFinder {
  private readonly sets = new Map<SchemaSet, boolean>();
  private readonly keys = new Map<Slot, SuspectKeys>();

  /** @param mayBeNamed Whether `mark`, or another member of a schema group, may hide a property of this name. */
  constructor(
    private readonly verdicts: Verdicts,
    private readonly mayBeNamed: ((name: string) => boolean) | undefined,
  ) {}

  /** Nothing when the value can stay as it is. */
  in(instance: Instance): Suspects | undefined {
    if (instance.isOpaque || this.hidesSomething(instance.slot.schemas)) return EVERYTHING;
    let found: Map<Key, Suspects> | undefined;
    for (const inner of instance.inner) {
      const suspects = this.in(inner);
      if (suspects) (found ??= new Map()).set(inner.key, suspects);
    }
    if (instance.size === 0) return found;
    const value = instance.value as object;
    const names = this.suspectKeys(instance.slot);
    for (const name of names.size <= instance.size ? names : Object.keys(value)) {
      if (names.has(name) && Object.hasOwn(value, name)) (found ??= new Map()).set(name, EVERYTHING);
    }
    return found;
  }

  private suspectKeys(slot: Slot): ReadonlySet<string> {
    let known = this.keys.get(slot);
    if (!known) this.keys.set(slot, (known = { names: new Set(), judged: 0, declaredJudged: 0 }));
    for (let key = slot.keys[known.judged]; key; key = slot.keys[++known.judged]) {
      if (this.hidesSomething(key.slot.schemas)) known.names.add(key.name);
    }
    if (!this.mayBeNamed) return known.names;
    for (const name of slot.declaredKeys.slice(known.declaredJudged)) {
      if (this.mayBeNamed(name) && slot.schemas.declarations(name).some(this.hasLoss)) known.names.add(name);
    }
    known.declaredJudged = slot.declaredKeys.length;
    return known.names;
  }

  /** Goes down to the first base whose answer is known, and back up. */
  private hidesSomething(set: SchemaSet): boolean {
    const [only] = set.added;
    if (only && !set.base && set.added.length === 1) return this.hasLoss(only);
    const known = this.sets.get(set);
    if (known !== undefined) return known;
    const chain = [set];
    let { base } = set;
    for (; base && !this.sets.has(base); base = base.base) chain.push(base);
    let answer = base !== undefined && this.sets.get(base) === true;
    for (const link of chain.reverse()) {
      answer ||= link.added.some(this.hasLoss);
      this.sets.set(link, answer);
    }
    return answer;
  }

  private readonly hasLoss = (schema: Place): boolean =>
    (this.verdicts.hidden(schema) ?? this.verdicts.hiddenValues(schema)) !== undefined;
}

/** Tells which properties something other than a marker in the document may hide. Nothing when there are none. */
export function namesFromOutside(
  { rulebook: { judge } }: Subject,
  implied: ReadonlyMap<Place, unknown>,
): ((name: string) => boolean) | undefined {
  const { marks } = judge;
  if (implied.size === 0 && !marks.any) return undefined;
  // An implied value stands in the `enum` or `const` of its property.
  const names = new Set([...implied.keys()].flatMap((place) => [place.key, schemaOf(place).key]));
  return (name) => names.has(name) || !marks.areAllByName || marks.mayName(name);
}
