// Tells which keys of an example need no look, since no schema that describes them leads to anything hidden. That holds
// for most keys, and is far cheaper to see than which schemas apply to them.
import { remember } from '../../../openapi/json.js';
import type { SchemaSet } from '../../../openapi/json-schema/schema-set.js';
import type { Place } from '../../../openapi/place.js';
import { schemaOf } from '../../../openapi/schemas.js';
import {
  APPLICATORS,
  BRANCHES,
  DISCRIMINATOR,
  EXTENSION,
  ITEMS,
  KEY_NAMES,
  OTHER_KEYS,
  PROPERTIES,
  SAMPLE,
} from '../../../openapi/traits.js';
import { hasKeySchemas, subschemasOf } from '../../../openapi/json-schema/applicators.js';
import type { NameTest } from '../../../rules/name-marks.js';
import type { Subject } from '../../terms.js';
import type { MarkerReach } from '../marker-reach.js';

/** False for a key that needs no look. */
export type KeyFilter = (name: string) => boolean;

export const EVERY_KEY: KeyFilter = () => true;

export class Unaffected {
  /** The names of the properties that are implied to be hidden, or whose `enum` or `const` has such a value. */
  private readonly implied: ReadonlySet<unknown>;
  /** For each set, which names the rule `mark` may have for the properties of its schemas. */
  private readonly marked = new Map<SchemaSet, NameTest[]>();

  constructor(
    private readonly subject: Subject,
    private readonly markers: MarkerReach,
    implied: ReadonlyMap<Place, unknown>,
  ) {
    this.implied = new Set([...implied.keys()].flatMap((place) => [place.key, schemaOf(place).key]));
  }

  /** Passes over the keys that these schemas declare with no marker and no subschema, or do not describe at all. */
  filterFor(sets: readonly SchemaSet[]): KeyFilter {
    const { implied, subject } = this;
    const { marks } = subject.rulebook.judge;
    if (!subject.shortcuts || (marks.any && !marks.areAllByName) || sets.some(describesAnyKey)) return EVERY_KEY;
    const all = sets.flatMap((set) => set.nonLeafNames);
    const marked = marks.any ? sets.flatMap((set) => remember(this.marked, set, this.findMarked)) : [];
    const only = all.length === 1 && marked.length === 0 ? all[0] : undefined;
    if (only) return (name) => only.has(name) || implied.has(name);
    const isMarked = (name: string): boolean => marks.mayName(name) && marked.some((fits) => fits(name));
    return (name) => implied.has(name) || isInAny(all, name) || (marked.length > 0 && isMarked(name));
  }

  private readonly findMarked = (set: SchemaSet): NameTest[] =>
    set
      .schemas()
      .flatMap((schema) => (schema.has(PROPERTIES) && this.subject.rulebook.judge.marks.namesUnder(schema)) || []);

  /** Whether nothing can be hidden under a declaration. Inline objects are cheaper to walk than to search. */
  readonly leadsNowhere = (declaration: Place): boolean => {
    const { shortcuts, rulebook } = this.subject;
    if (!shortcuts || this.implied.has(declaration.key) || rulebook.judge.marks.mayTouch(declaration)) return false;
    const isList = (declaration.traits & ~SAMPLE) === ITEMS;
    const items = isList ? subschemasOf(declaration, 'item') : undefined;
    if (items) return items.every(this.leadsNowhere);
    const start = declaration.has(BRANCHES) ? declaration : this.subject.index.source.aliased(declaration);
    return start ? !this.markers.from(start) : !declaration.has(APPLICATORS | DISCRIMINATOR | EXTENSION);
  };
}

function isInAny(sets: readonly ReadonlySet<string>[], name: string): boolean {
  for (let i = 0; i < sets.length; i++) if (sets[i]?.has(name)) return true;
  return false;
}

function describesAnyKey({ traits, constraining }: SchemaSet): boolean {
  return (traits & (OTHER_KEYS | KEY_NAMES)) !== 0 && constraining.some(hasKeySchemas);
}
