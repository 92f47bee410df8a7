// An example that is JSON, XML or a query in a string cannot be walked. It is searched for the names that are hidden at
// any depth under its schema.
import type { DocumentIndex } from '../../../openapi/document-index.js';
import { isObject, remember } from '../../../openapi/json.js';
import { withBases } from '../../../openapi/json-schema/applicators.js';
import type { SchemaSet } from '../../../openapi/json-schema/schema-set.js';
import { eachChild, type Place } from '../../../openapi/place.js';
import { closure, isProperty } from '../../../openapi/schemas.js';
import { STRUCTURE } from '../../../openapi/traits.js';
import { because, type Reason } from '../../../rules/judge.js';
import { NameFinder } from '../../name-finder.js';
import type { Verdicts } from '../verdicts.js';

const WORD = /[\p{L}\p{N}_]/u;

/** For each part that has been asked, which of some parts lies under it; `null` is none. */
type Finds = Map<Place, Place | null>;

interface Name {
  /** The parts that hide it. */
  readonly hidden: Finds;
  /** Hidden members that have a property of this name. That counts unless a shown one has it too. */
  readonly inMember: Finds;
  readonly reasons: Map<Place, Reason>;
}

/** Schemas mostly reach each other, so the parts are read once for all texts, and searched only for a name that occurs. */
export class TextSearch {
  private readonly below = new Map<Place, readonly Place[]>();
  private readonly names = new Map<string, Name>();
  private readonly shown = new Map<string, Finds>();
  private readonly finder = new NameFinder();

  constructor(
    private readonly index: DocumentIndex,
    private readonly verdicts: Verdicts,
  ) {}

  findIn(text: string, sets: readonly SchemaSet[]): { name: string; reason: Reason } | undefined {
    const isNew = (part: Place): boolean => !this.below.has(part);
    const schemas = sets.flatMap((set) => set.schemas());
    closure(schemas.filter(isNew), (part) => this.read(part).filter(isNew));
    // A form or a query writes `a[b]=1` as `a%5Bb%5D=1`, and JSON inside JSON has `\n` before a name.
    const searched = `${text} ${text.replace(/%[\da-f]{2}|\\[nrt]/gi, ' ')}`;
    for (const { name, start } of this.finder.findIn(searched)) {
      if (WORD.test(searched.charAt(start - 1)) || WORD.test(searched.charAt(start + name.length))) continue;
      const { hidden, inMember, reasons } = this.entryFor(name);
      for (const schema of schemas.filter((one) => one.has(STRUCTURE))) {
        const member = this.search(schema, inMember);
        const part =
          this.search(schema, hidden) ?? (member && !this.search(schema, this.shown.get(name)) ? member : null);
        const reason = part && reasons.get(part);
        if (reason) return { name, reason };
      }
    }
    return undefined;
  }

  /** Breadth first. The way to a find, or all that was tried in vain, is noted for the next search. */
  private search(start: Place, finds: Finds | undefined): Place | null {
    if (!finds?.size) return null;
    const cameFrom = new Map<Place, Place | undefined>([[start, undefined]]);
    for (const part of cameFrom.keys()) {
      const found = finds.get(part);
      if (found) {
        for (let step = cameFrom.get(part); step; step = cameFrom.get(step)) finds.set(step, found);
        return found;
      }
      if (found === null) continue;
      for (const next of this.below.get(part) ?? []) if (!cameFrom.has(next)) cameFrom.set(next, part);
    }
    for (const part of cameFrom.keys()) finds.set(part, null);
    return null;
  }

  /** Notes the names of one part, and gives the parts under it. */
  private read(part: Place): readonly Place[] {
    const { source, inheritance } = this.index;
    const { verdicts } = this;
    for (const [value, reason] of verdicts.hiddenValues(part) ?? []) this.note(value, 'hidden', part, reason);
    const reason = verdicts.hidden(part);
    const below: Place[] = [];
    this.below.set(part, below);
    if (!reason) {
      if (isProperty(part)) remember(this.shown, String(part.key), (): Finds => new Map()).set(part, part);
      const subtypes = part.type.name === 'schema' && part.fields.discriminator ? inheritance.subtypesOf(part) : [];
      eachChild(part, (child) => {
        if (!child.type.opaque && !child.type.swept) below.push(child);
      });
      for (const one of [...subtypes, ...source.dynamicTargets(part), source.target(part) ?? part]) below.push(one);
      return below;
    }
    const members = isProperty(part) ? [] : withBases(source, [part]);
    const named = isProperty(part) ? [part] : members.filter((one) => one.isComponent && verdicts.hidden(one));
    for (const name of named.flatMap(namesOf)) this.note(name, 'hidden', part, reason);
    for (const name of members.flatMap((member) => member.keywordEntries('properties')).flatMap(namesOf))
      this.note(name, 'inMember', part, reason);
    return below;
  }

  private entryFor(text: string): Name {
    return remember(this.names, text, () => ({ hidden: new Map(), inMember: new Map(), reasons: new Map() }));
  }

  private note(text: string, how: 'hidden' | 'inMember', part: Place, reason: Reason): void {
    const name = this.entryFor(text);
    name[how].set(part, part);
    name.reasons.set(part, because(reason, part));
    this.finder.add(text);
  }
}

function namesOf({ key, fields: { xml } }: Place): string[] {
  return isObject(xml) && typeof xml.name === 'string' ? [String(key), xml.name] : [String(key)];
}
