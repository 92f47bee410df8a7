// Whether a member of a `oneOf` now accepts a value of another member, which it refused before filtering. Such a value
// would match two members, and so be refused.
//
// For each member (the taker) and each other member (the giver):
//
// 1. If the taker still refuses all of the giver's values, by their type, a tag, a required key or by being closed,
//    nothing that it has lost matters (demands.ts).
// 2. Otherwise look for a loss in the taker's own schemas that lets more through, such as an entry of `required`.
// 3. If there is none, ask the same of the two schemas under each key that both describe, and of their items.
//
//     oneOf: [{ required: [email], properties: { email } }, { required: [token], properties: { token, note } }]
//
// With `token` hidden, the second member takes `{ email }`, in step 2. With `note` hidden instead, step 1 settles it.
import type { DocumentIndex } from '../../openapi/document-index.js';
import { append, remember, valueText } from '../../openapi/json.js';
import { unionsOf } from '../../openapi/json-schema/applicators.js';
import type { KeywordRole } from '../../openapi/json-schema/keyword-table.js';
import { keywordOf, roleOf, spellingsOf } from '../../openapi/json-schema/keywords.js';
import type { Place } from '../../openapi/place.js';
import { listsValues, ownerOf, propertiesIn, propertyOf, requiredBy } from '../../openapi/schemas.js';
import type { Source } from '../../openapi/source.js';
import { APPLICATORS, ITEMS, OTHER_KEYS } from '../../openapi/traits.js';
import { reachOfParts, type MarkerReach } from '../hide/marker-reach.js';
import type { Loss } from '../loss.js';
import { DemandReader, typesBuiltFrom, type Demands } from './demands.js';
import type { EditedParts } from './edited-parts.js';
import type { Edits } from './edits.js';

/** Taking something out of a keyword with one of these roles makes a schema accept less, or changes nothing. */
const NEVER_LOOSENS = new Set<KeywordRole | undefined>([undefined, 'sample', 'definition']);
/** In a union with more members than this, those that a key tells apart are set aside before pairs are tried. */
const FEW_MEMBERS = 16;
/** After this many pairs, the members are taken to overlap. An `anyOf` refuses no valid value. */
const MAX_PAIRS = 50_000;

type Pair = readonly [taker: Demands, giver: Demands];

/** A loss, and the keyword of the schema that it lies in. */
interface Loosening {
  readonly loss: Loss;
  readonly keyword: Place;
}

export class Overlaps {
  /** By schema, the losses that may make it accept more. */
  private readonly loosened = new Map<Place, Loosening[]>();
  private readonly reader: DemandReader;
  private readonly source: Source;
  /** Tells which schemas lead to one of those. */
  private readonly reach: MarkerReach;

  constructor(index: DocumentIndex, edited: EditedParts, edits: Edits) {
    this.source = index.source;
    this.reader = new DemandReader(index.source, edited);
    for (const loss of edits.losses) {
      const keyword = loss.kind === 'exampleValue' ? undefined : loss.place.closest(isKeywordOfSchema);
      if (keyword?.parent && this.loosens(keyword)) append(this.loosened, keyword.parent, { loss, keyword });
    }
    this.reach = reachOfParts(index, this.loosened.keys());
  }

  /** Whether a member of this schema's `oneOf` may accept more than it did. */
  areLoosenedIn(schema: Place): boolean {
    return schema.keywordEntries('oneOf').some((member) => this.reader.stays(member) && this.leadsToLoss(member));
  }

  /** A loss through which one member of this schema's `oneOf` takes another's values. */
  in(schema: Place): Loss | undefined {
    const { reader } = this;
    const union = schema.keywordEntries('oneOf');
    const members = union.filter(reader.stays);
    const takers = members.filter(this.leadsToLoss);
    if (members.length < 2 || takers.length === 0) return undefined;
    const around = ownerOf(schema);
    reader.settled.add(union);
    const demands = new Map(members.map((member) => [member, reader.alternativesOf([member, around])]));
    const isApart = members.length > FEW_MEMBERS ? this.toldApartByKey([...demands.values()].flat()) : () => false;
    const loss = this.search(
      pairsOf(
        takers.filter((member) => !demands.get(member)?.every(isApart)),
        demands,
      ),
    );
    reader.settled.delete(union);
    return loss;
  }

  /** Steps 1 to 3. It has a list of its own, since schemas may refer to each other without end. */
  private search(first: Iterable<Pair>): Loss | undefined {
    const seen = new Map<Demands, Set<Demands>>();
    let count = 0;
    for (const start of first) {
      const waiting = [start];
      for (let pair = waiting.pop(); pair; pair = waiting.pop()) {
        const [taker, giver] = pair;
        const givers = seen.get(taker) ?? new Set();
        if (givers.has(giver)) continue;
        seen.set(taker, givers.add(giver));
        if (++count > MAX_PAIRS) return this.anyLoss();
        // What the giver has too, its values have always met.
        const own = taker.schemas.filter((schema) => !giver.set.has(schema));
        if (own.length === 0 || this.reader.refuses(taker, giver)) continue;
        const loss = this.lossIn(own, pair);
        if (loss) return loss;
        waiting.push(...this.innerPairs(own, pair));
      }
    }
    return undefined;
  }

  /** Step 2. */
  private lossIn(own: readonly Place[], pair: Pair): Loss | undefined {
    for (const schema of own) {
      const found = this.loosened.get(schema)?.find((loosening) => this.letsThrough(loosening, schema, pair));
      if (found) return found.loss;
    }
    return undefined;
  }

  private letsThrough({ loss, keyword }: Loosening, schema: Place, [taker, giver]: Pair): boolean {
    const role = roleOf(keyword.key);
    const types = typesBuiltFrom(giver);
    if (role === 'item') return types?.has('array') ?? true;
    if (role !== 'property' && keywordOf(keyword.key) !== 'required') return true;
    if (types && !types.has('object')) return false;
    const name = role === 'property' ? String(loss.place.key) : valueText(loss.place.value);
    // Where both asked for the same, that never told them apart.
    if (role !== 'property') return !giver.schemas.some((other) => requiredBy(other).includes(name));
    if (this.reader.forbids(taker, name)) return false;
    const theirs = giver.set.declarations(name);
    if (theirs.some(this.reader.stays)) return true;
    const ours = propertyOf(schema, name);
    return theirs.length > 0 ? theirs.some((other) => differ(ours, other)) : this.reader.isFreeForm(giver);
  }

  /** Step 3. */
  private innerPairs(own: readonly Place[], [taker, giver]: Pair): Pair[] {
    const { reader } = this;
    const types = typesBuiltFrom(giver);
    const anything = (): Demands[] => reader.alternativesOf([]);
    const pairs: Pair[] = [];
    const add = (takers: readonly Demands[], givers: readonly Demands[]): void => {
      for (const one of takers) for (const other of givers) pairs.push([one, other]);
    };
    if (types?.has('object') ?? true) {
      const isFreeForm = reader.isFreeForm(giver);
      for (const name of namesToCompare(own, giver)) {
        const givers = reader.under(giver, name);
        if (givers.length > 0 || isFreeForm) add(reader.under(taker, name), givers.length > 0 ? givers : anything());
      }
    }
    if (own.some((schema) => schema.has(ITEMS)) && (types?.has('array') ?? true)) {
      for (let index = Math.max(taker.set.tupleLength, giver.set.tupleLength); index >= 0; index--) {
        const itemsOf = ({ set }: Demands): Demands[] => reader.alternativesOf(set.items(index).filter(reader.stays));
        add(itemsOf(taker), itemsOf(giver));
      }
    }
    return pairs;
  }

  /** Tells which of some members require a key that no other declares, or a value of it that no other allows. */
  private toldApartByKey(all: readonly Demands[]): (demands: Demands) => boolean {
    const { reader } = this;
    const declaring = new Map<string, Demands[]>();
    for (const demands of all)
      for (const name of new Set([...demands.required, ...declaredBy(demands.schemas)]))
        append(declaring, name, demands);
    const counts = new Map<string, Map<string, number> | undefined>();
    const valuesOf = (demands: Demands, name: string): (string | undefined)[] => {
      const alternatives = reader.under(demands, name);
      return alternatives.length > 0
        ? alternatives.flatMap(({ values }) => (values ? [...values] : undefined))
        : [undefined];
    };
    const countValues = (name: string): Map<string, number> | undefined => {
      const count = new Map<string, number>();
      for (const text of (declaring.get(name) ?? []).flatMap((demands) => [...new Set(valuesOf(demands, name))])) {
        if (text === undefined) return undefined;
        count.set(text, (count.get(text) ?? 0) + 1);
      }
      return count;
    };
    const isObject = (demands: Demands): boolean => typesBuiltFrom(demands)?.has('object') ?? true;
    if (all.some((demands) => isObject(demands) && reader.isFreeForm(demands))) return () => false;
    return (demands) =>
      [...demands.required].some((name) => {
        if (declaring.get(name)?.length === 1) return true;
        const count = remember(counts, name, countValues);
        return count !== undefined && valuesOf(demands, name).every((text) => count.get(text ?? '') === 1);
      });
  }

  private loosens(keyword: Place): boolean {
    const role = roleOf(keyword.key);
    // A list of choices that loses some of them allows less. One that loses all of them is gone.
    if (role === 'union') return unionsOf(keyword.parent ?? keyword).some((union) => !union.some(this.reader.stays));
    if (role === 'values')
      return (
        !this.reader.stays(keyword) ||
        (keywordOf(keyword.key) === 'enum' && !keyword.children().some(this.reader.stays))
      );
    return !NEVER_LOOSENS.has(role);
  }

  /** Whether a subschema may accept more than it did. */
  readonly leadsToLoss = (member: Place): boolean => {
    if (this.loosened.has(member)) return true;
    return member.has(APPLICATORS) && this.reach.from(this.source.aliased(member) ?? member);
  };

  /** Nothing when no schema accepts more than it did. */
  anyLoss(): Loss | undefined {
    const [first] = this.loosened.values();
    return first?.[0]?.loss;
  }
}

function isKeywordOfSchema({ parent }: Place): boolean {
  return parent?.type.name === 'schema';
}

function* pairsOf(takers: readonly Place[], demands: ReadonlyMap<Place, readonly Demands[]>): Generator<Pair> {
  for (const member of takers) {
    for (const [other, givers] of demands) {
      if (other === member) continue;
      for (const taker of demands.get(member) ?? []) for (const giver of givers) yield [taker, giver];
    }
  }
}

function declaredBy(schemas: readonly Place[]): string[] {
  return schemas.flatMap((schema) => Object.keys(propertiesIn(schema)));
}

/** No schema declares this name, so it stands for all the other keys of a map. */
const ANY_OTHER_KEY = '\0';

function namesToCompare(own: readonly Place[], giver: Demands): Set<string> {
  const isMap = own.some((schema) => schema.has(OTHER_KEYS));
  return new Set(isMap ? [...declaredBy(own), ...declaredBy(giver.schemas), ANY_OTHER_KEY] : declaredBy(own));
}

/** Whether two hidden declarations of a property could have told their schemas apart. */
function differ(ours: Place | undefined, theirs: Place): boolean {
  if (!ours || listsValues(ours)) return true;
  return ['type', ...spellingsOf('$ref')].some((key) => valueText(ours.fields[key]) !== valueText(theirs.fields[key]));
}
