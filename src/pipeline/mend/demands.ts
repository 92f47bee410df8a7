// What a set of schemas still demands of a value once the edits are made, as far as that tells two sets apart.
import { asList, remember, valueText } from '../../openapi/json.js';
import { isOneWay, restOfKeys, undeclared, unionsOf } from '../../openapi/json-schema/applicators.js';
import { typeOf } from '../../openapi/json-schema/assertions.js';
import { keywordOf } from '../../openapi/json-schema/keywords.js';
import type { SchemaSet } from '../../openapi/json-schema/schema-set.js';
import type { Place } from '../../openapi/place.js';
import { propertyOf } from '../../openapi/schemas.js';
import type { Source } from '../../openapi/source.js';
import { ITEMS, NAMES, OTHER_KEYS, PROPERTIES, UNION, VALUES } from '../../openapi/traits.js';
import type { EditedParts } from './edited-parts.js';

/** Nested unions are spelled out up to this many combinations. */
const MAX_ALTERNATIVES = 64;
/** A tag may lie this many objects deep. */
const MAX_TAG_DEPTH = 3;

export interface Demands {
  readonly set: SchemaSet;
  readonly schemas: readonly Place[];
  /** The types that it allows, apart from null. Nothing when it allows any. */
  readonly types: ReadonlySet<string> | undefined;
  /** The values that it allows, as text. Nothing when it lists none. */
  readonly values: ReadonlySet<string> | undefined;
  readonly required: ReadonlySet<string>;
}

export class DemandReader {
  /** The unions whose members are being compared. Each set that is asked about has chosen in those. */
  readonly settled = new Set<readonly Place[]>();
  private readonly known = new Map<SchemaSet, Demands>();

  constructor(
    private readonly source: Source,
    private readonly edited: EditedParts,
  ) {}

  /** The demands of some schemas: one for each way through the unions among them. */
  alternativesOf(schemas: readonly Place[]): Demands[] {
    const done: Demands[] = [];
    const waiting = [schemas];
    for (let next = waiting.pop(); next; next = waiting.pop()) {
      const set = this.edited.sets.of(next);
      const members = this.openUnionIn(set);
      if (members && done.length + waiting.length + members.length <= MAX_ALTERNATIVES)
        for (const member of members) waiting.push([member, ...next]);
      else done.push(remember(this.known, set, this.read));
    }
    return done;
  }

  /** The alternatives for the value under a key. There are none when nothing describes it. */
  under({ set }: Demands, name: string): Demands[] {
    const declarations = this.declarationsOf(set, name);
    const schemas = declarations.length > 0 ? declarations : set.undeclared(name).filter(this.stays);
    return schemas.length > 0 ? this.alternativesOf(schemas) : [];
  }

  declarationsOf(set: SchemaSet, name: string): Place[] {
    return set.declarations(name).filter(this.stays);
  }

  readonly stays = (part: Place): boolean => this.edited.stays(part);

  /** Whether `taker` refuses every value that is built from what `giver` declares. */
  refuses(taker: Demands, giver: Demands, depth = 0): boolean {
    const given = typesBuiltFrom(giver);
    if (areDisjoint(taker.types, given) || areDisjoint(taker.values, giver.values)) return true;
    const shared = [...(given ?? taker.types ?? ['any'])].filter((type) => taker.types?.has(type) ?? true);
    if (shared.some((type) => type !== 'object') || depth > MAX_TAG_DEPTH) return false;
    const isAlways = ({ schemas }: Demands, name: string): boolean => !isOneWay(this.source, schemas, name);
    for (const name of taker.required) if (this.neverHas(giver, name) && isAlways(taker, name)) return true;
    for (const name of giver.required) if (this.forbids(taker, name) && isAlways(giver, name)) return true;
    for (const name of new Set([...taker.required, ...giver.required])) {
      const [takers, givers] = [this.under(taker, name), this.under(giver, name)];
      const refusesAll = (one: Demands): boolean => givers.every((other) => this.refuses(one, other, depth + 1));
      if (takers.length > 0 && givers.length > 0 && takers.every(refusesAll)) return true;
    }
    return false;
  }

  /** Whether its values may have any key: it is a map, or declares no property and is not closed. */
  isFreeForm({ set, schemas }: Demands): boolean {
    const rests = set.traits & OTHER_KEYS ? schemas.map((schema) => restOfKeys(schema)?.value) : [];
    const hasPatterns = rests.length > 0 && schemas.some((schema) => schema.keyword('patternProperties'));
    if (rests.includes(false) && !hasPatterns) return false;
    const isMap = hasPatterns || rests.some(Boolean);
    // A union that is too wide to spell out declares properties that we have not seen.
    return isMap || !(set.traits & (PROPERTIES | NAMES)) || this.openUnionIn(set) !== undefined;
  }

  private neverHas(demands: Demands, name: string): boolean {
    const mayHave = demands.required.has(name) || this.declarationsOf(demands.set, name).length > 0;
    return !mayHave && !this.isFreeForm(demands);
  }

  /** Whether one of its schemas is closed, and does not declare a key. */
  forbids({ set, schemas }: Demands, name: string): boolean {
    if (!(set.traits & OTHER_KEYS)) return false;
    return schemas.some((schema) => {
      const rest = restOfKeys(schema);
      if (rest?.value !== false || undeclared(schema, name).length > 0) return false;
      // `unevaluatedProperties` sees the declarations of the other members too.
      const declarations =
        keywordOf(rest.key) === 'additionalProperties' ? asList(propertyOf(schema, name)) : set.declarations(name);
      return !declarations.some(this.stays);
    });
  }

  /** The members of a union in which a set has not chosen yet. */
  private openUnionIn(set: SchemaSet): Place[] | undefined {
    if (!(set.traits & UNION)) return undefined;
    const isChosen = (member: Place): boolean => set.has(member) || set.has(this.source.target(member) ?? member);
    for (const union of set.constraining.flatMap(unionsOf)) {
      if (this.settled.has(union) || union.some(isChosen)) continue;
      const members = union.filter(this.stays);
      if (members.length > 0) return members;
    }
    return undefined;
  }

  private readonly read = (set: SchemaSet): Demands => {
    const schemas = set.schemas();
    const required = new Set<string>();
    let types: Set<string> | undefined;
    let values: Set<string> | undefined;
    for (const schema of schemas) {
      const { type } = schema.fields;
      if (type !== undefined) types = common(types, asList(type).map(typeName));
      const listed = schema.has(VALUES) ? this.edited.listedIn(schema).map(({ value }) => value) : [];
      if (listed.length > 0)
        [types, values] = [common(types, listed.map(typeOf)), common(values, listed.map(valueText))];
      if (schema.has(NAMES)) for (const name of this.edited.requiredBy(schema)) required.add(name);
    }
    types?.delete('null');
    values?.delete('null');
    return { set, schemas, types, values, required };
  };
}

/** Authors leave `type` out where the other keywords imply it. */
export function typesBuiltFrom({ types, set, required }: Demands): ReadonlySet<string> | undefined {
  if (types) return types;
  if (set.traits & PROPERTIES || required.size > 0) return new Set(['object']);
  return set.traits & ITEMS ? new Set(['array']) : undefined;
}

/** Every integer is a number too. */
const typeName = (type: unknown): string => (type === 'integer' ? 'number' : String(type));

function common(known: Set<string> | undefined, texts: readonly string[]): Set<string> {
  return new Set(known ? texts.filter((text) => known.has(text)) : texts);
}

function areDisjoint(some: ReadonlySet<string> | undefined, others: ReadonlySet<string> | undefined): boolean {
  if (some?.size === 0 || others?.size === 0) return true;
  if (!some || !others) return false;
  for (const text of some) if (others.has(text)) return false;
  return true;
}
