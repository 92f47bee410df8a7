// Checks a value of the input against a schema of the input: as they are written, or as the edits leave them.
//
// It is asked only what filtering can change, and whichever member of a union a value belongs to. So it knows the
// keywords that decide those, and takes `format`, `multipleOf` and the `unevaluated` ones as met.
import { append, asList, isCollection, isNumber, isObject, remember, valueText } from '../../openapi/json.js';
import { basesOf, matchesPattern, tupleOf } from '../../openapi/json-schema/applicators.js';
import { DEPENDENTS, keywordsFor, UNIONS } from '../../openapi/json-schema/keywords.js';
import { hasType, isWithinBounds } from '../../openapi/json-schema/plain-checks.js';
import { withAncestors, type Place } from '../../openapi/place.js';
import { closure, propertyOf } from '../../openapi/schemas.js';
import type { Source } from '../../openapi/source.js';
import {
  BASES,
  CONDITION,
  CONDITIONAL,
  COUNT,
  NAMES,
  OTHER_KEYS,
  REFERENCE,
  UNION,
  VALUES,
} from '../../openapi/traits.js';
import { Candidates, type KeyWithValues } from './candidates.js';
import type { Plan } from './edits.js';

/** A value that does not meet a keyword of a schema. */
export interface Fault {
  readonly data: Place;
  readonly schema: Place;
  readonly keyword: string;
}

/** Unions within unions can take time without end. After this many steps, all else is taken as met. */
const MAX_STEPS = 100_000;
const MAX_NESTING = 200;
/** A union of up to this many members is searched; a wider one gets an index. */
const FEW_MEMBERS = 8;

export class Validator {
  /** By union. */
  private readonly members = new Map<Place, readonly Place[]>();
  private readonly candidates = new Map<Place, Candidates>();
  private readonly needsKeys = new Map<Place, boolean>();
  private steps = 0;
  private nesting = 0;
  private faults: Fault[] = [];
  /** Only whether there is a fault matters, so the first ends the search. */
  private isTrial = false;
  /** Outside these values, only the faults that an edit can have caused are looked for. */
  private whole: ReadonlySet<Place> = new Set();
  private isInWhole = false;
  /** The way to those values. */
  private childrenOnTheWay = new Map<Place | undefined, Place[]>();
  private onTheWay: ReadonlySet<Place> = new Set();

  /** @param plan Without it, the input counts as it is written. */
  constructor(
    private readonly source: Source,
    private readonly plan?: Plan,
  ) {}

  /** @param whole The values to check in full. Of the others, only those with an edit are entered. */
  faultsOf(data: Place, schema: Place, whole: readonly Place[] = [data]): Fault[] {
    this.steps = 0;
    this.faults = [];
    this.whole = new Set(whole);
    this.onTheWay = withAncestors(whole);
    this.childrenOnTheWay = new Map();
    for (const place of this.onTheWay) append(this.childrenOnTheWay, place.parent, place);
    this.check(data, schema);
    return this.faults;
  }

  /** A member of a union is always tried on all of a value. */
  private get isPartial(): boolean {
    return !this.isInWhole && !this.isTrial;
  }

  private matches(data: Place, schema: Place): boolean {
    const { faults, isTrial } = this;
    this.faults = [];
    this.isTrial = true;
    this.check(data, schema);
    const matches = this.faults.length === 0;
    this.faults = faults;
    this.isTrial = isTrial;
    return matches;
  }

  private check(data: Place, start: Place): void {
    if (this.isTrial && this.faults.length > 0) return;
    if (this.isPartial && !this.plan?.at(data) && !this.onTheWay.has(data)) return;
    if (++this.steps > MAX_STEPS || this.nesting > MAX_NESTING) return;
    // An example may be a reference to data elsewhere, and 3.0 allows null beside a reference.
    if (typeof data.fields.$ref === 'string' || (this.valueOf(data) === null && start.fields.nullable === true)) return;
    const { isInWhole } = this;
    this.isInWhole ||= this.whole.has(data);
    this.nesting++;
    for (const schema of start.has(REFERENCE | BASES) ? closure([start], this.basesFor(data)) : [start])
      this.checkOne(data, schema);
    this.nesting--;
    this.isInWhole = isInWhole;
  }

  /** Where an object has only lost keys, the bases that ask for no key have nothing to say. */
  private basesFor(data: Place): (schema: Place) => Place[] {
    const edits = this.plan?.at(data)?.below ?? [];
    const onlyLostKeys = isObject(data.value) && !this.onTheWay.has(data) && edits.every(({ removal }) => removal);
    if (!this.isPartial || !onlyLostKeys) return this.keptBases;
    return (schema) => this.keptBases(schema).filter((base) => this.mayNeedKeys(base));
  }

  /** Whether a schema, or one that it is built on, may refuse an object for a key that it lacks. */
  private mayNeedKeys(start: Place): boolean {
    const isUnknown = (schema: Place): boolean => !this.needsKeys.has(schema);
    const unknown = isUnknown(start) ? [...closure([start], (one) => this.keptBases(one).filter(isUnknown))] : [];
    // Bases come first. One that has no answer yet, in a circle or by a second way, counts as needing keys.
    for (const schema of unknown.reverse()) {
      const names = schema.has(NAMES) ? keywordsFor('names').flatMap((key) => this.keywordOf(schema, key) ?? []) : [];
      const isLeft = (list: Place): boolean => this.childrenOf(list).length > 0;
      const own = names.some(isLeft) || schema.has(COUNT | VALUES | UNION | CONDITION | CONDITIONAL);
      this.needsKeys.set(schema, own || this.keptBases(schema).some((base) => this.needsKeys.get(base) !== false));
    }
    return this.needsKeys.get(start) === true;
  }

  private checkOne(data: Place, schema: Place): void {
    const expect = (holds: boolean, keyword: string): void => {
      if (!holds) this.faults.push({ data, schema, keyword });
    };
    const [value, written] = [this.valueOf(data), this.valueOf(schema)];
    if (written !== schema.value || !isObject(written)) return expect(written !== false, '');
    if (value === null && written.nullable === true) return;
    if (!this.isPartial) {
      expect(hasType(written, value), 'type');
      expect(isWithinBounds(written, value), 'bounds');
    }
    if (schema.has(VALUES)) expect(this.isListed(data, schema), 'enum');
    if (this.isTrial && this.faults.length > 0) return;
    if (isObject(value)) this.checkObject(data, schema, expect);
    if (Array.isArray(value)) this.checkArray(data, schema, expect);
    if (schema.has(UNION)) for (const keyword of UNIONS) expect(this.meetsUnion(data, schema, keyword), keyword);
    if (schema.has(CONDITION)) this.checkConditions(data, schema, expect);
  }

  private checkObject(data: Place, schema: Place, expect: Expect): void {
    const edited = this.plan?.at(data)?.below?.map(({ place }) => place) ?? [];
    const cut = new Set(edited.filter((child) => !this.stays(child)).map(({ key }) => key));
    const has = (name: unknown): boolean => Object.hasOwn(data.fields, valueText(name)) && !cut.has(valueText(name));
    const hasAll = (list: Place | undefined, keyword: string): void => {
      if (!list || !Array.isArray(list.value)) return;
      list.value.forEach((name, index) => {
        const isMissing = this.isPartial ? cut.has(valueText(name)) : !has(name);
        if (isMissing && this.stays(list.enter(index, name))) expect(false, `${keyword} ${valueText(name)}`);
      });
    };
    if (schema.has(NAMES) && (cut.size > 0 || !this.isPartial)) hasAll(schema.child('required'), 'required');
    for (const keyword of schema.has(NAMES | CONDITIONAL) ? DEPENDENTS : []) {
      for (const dependent of schema.entries(keyword).filter((entry) => this.stays(entry) && has(entry.key))) {
        if (Array.isArray(dependent.value)) hasAll(dependent, keyword);
        else this.check(data, dependent);
      }
    }
    const minimum = schema.has(COUNT) ? this.keywordOf(schema, 'minProperties') : undefined;
    if (minimum) expect(this.childrenOf(data).length >= Number(this.valueOf(minimum)), 'minProperties');
    const { maxProperties } = schema.fields;
    if (maxProperties !== undefined) expect(this.childrenOf(data).length <= Number(maxProperties), 'maxProperties');
    const onTheWay = this.childrenOnTheWay.get(data) ?? [];
    for (const child of this.isPartial ? new Set([...edited, ...onTheWay]) : data.children())
      if (this.stays(child)) this.checkProperty(child, schema);
  }

  private checkProperty(data: Place, owner: Place): void {
    const name = String(data.key);
    const declaration = propertyOf(owner, name);
    const schemas = declaration && this.stays(declaration) ? [declaration] : [];
    if (owner.has(OTHER_KEYS)) {
      const patterns = owner.entries('patternProperties').filter(this.stays);
      schemas.push(...patterns.filter(({ key }) => matchesPattern(String(key), name)));
      if (schemas.length === 0) schemas.push(...asList(this.keywordOf(owner, 'additionalProperties')));
    }
    for (const schema of schemas) this.check(data, schema);
  }

  private checkArray(data: Place, schema: Place, expect: Expect): void {
    const { minItems = 0, maxItems = Infinity, uniqueItems } = schema.fields;
    const items = this.childrenOf(data);
    expect(!(items.length < Number(minItems)), 'minItems');
    expect(!(items.length > Number(maxItems)), 'maxItems');
    if (uniqueItems === true) expect(new Set(items.map(this.textOf)).size === items.length, 'uniqueItems');
    const contains = this.keywordOf(schema, 'contains');
    const matching = contains && items.filter((item) => this.matches(item, contains));
    if (matching) expect(matching.length >= Number(schema.fields.minContains ?? 1), 'contains');
    const tuple = tupleOf(schema);
    const members = tuple ? this.childrenOf(tuple) : [];
    const rest = this.keywordOf(schema, tuple?.key === 'items' ? 'additionalItems' : 'items');
    for (const [index, item] of items.entries()) {
      const itemSchema = members[index] ?? rest;
      if (itemSchema) this.check(item, itemSchema);
    }
  }

  private meetsUnion(data: Place, schema: Place, keyword: string): boolean {
    const union = this.keywordOf(schema, keyword);
    const members = union ? remember(this.members, union, () => this.childrenOf(union)) : [];
    if (!union || members.length === 0) return true;
    const isExclusive = keyword === 'oneOf' && this.plan?.at(union)?.key === undefined;
    let matching = 0;
    for (const member of this.candidatesFor(data, union, members)) {
      if (this.matches(data, member)) matching++;
      if (matching === (isExclusive ? 2 : 1)) break;
    }
    return matching === 1;
  }

  private candidatesFor(data: Place, union: Place, members: readonly Place[]): Iterable<Place> {
    if (members.length <= FEW_MEMBERS || !isObject(this.valueOf(data))) return members;
    const keys = this.childrenOf(data).map((child) => {
      const value = this.valueOf(child);
      const isPlain = value !== null && !isCollection(value);
      return { key: String(child.key), values: isPlain ? [this.textOf(child)] : undefined };
    });
    return remember(this.candidates, union, () => new Candidates(members, this.requiredKeysOf)).for(keys);
  }

  private readonly requiredKeysOf = (member: Place): KeyWithValues[] => {
    const isAsWritten = (schema: Place): boolean => this.valueOf(schema) === schema.value;
    const withKeptBases = (start: Place): Place[] => [...closure([start], this.keptBases)].filter(isAsWritten);
    const schemas = withKeptBases(member);
    const lists = schemas.flatMap((schema) => this.keywordOf(schema, 'required') ?? []);
    const names = lists.flatMap((list) => (Array.isArray(list.value) ? this.childrenOf(list) : []));
    return names.map(({ value }) => {
      const key = valueText(value);
      const declarations = schemas.flatMap((schema) => propertyOf(schema, key) ?? []).filter(this.stays);
      const listings = declarations.flatMap(withKeptBases).map((schema) => this.listedIn(schema));
      const listed = listings.find(({ length }) => length > 0);
      return { key, values: listed && [...new Set(listed.map(this.textOf))] };
    });
  };

  private checkConditions(data: Place, schema: Place, expect: Expect): void {
    const negation = this.keywordOf(schema, 'not');
    if (negation) expect(!this.matches(data, negation), 'not');
    const condition = this.keywordOf(schema, 'if');
    const consequence = condition && this.keywordOf(schema, this.matches(data, condition) ? 'then' : 'else');
    if (consequence) this.check(data, consequence);
  }

  private isListed(data: Place, schema: Place): boolean {
    const listed = this.listedIn(schema);
    return listed.length === 0 || listed.map(this.textOf).includes(this.textOf(data));
  }

  private listedIn(schema: Place): readonly Place[] {
    const list = this.keywordOf(schema, 'enum');
    return list ? this.childrenOf(list) : asList(this.keywordOf(schema, 'const'));
  }

  private readonly keptBases = (schema: Place): Place[] =>
    isObject(this.plan?.at(schema)?.constant) ? [] : basesOf(this.source, schema).filter(this.stays);

  /** Equal values have the same text. */
  private readonly textOf = (data: Place): string => {
    const value = this.valueOf(data);
    if (!isCollection(value)) return `${isNumber(value) ? 'number' : typeof value} ${valueText(value)}`;
    const isList = Array.isArray(value);
    const entries = this.childrenOf(data).map((child) => JSON.stringify(isList ? '' : child.key) + this.textOf(child));
    return isList ? `[${entries.join()}]` : `{${entries.sort().join()}}`;
  };

  private readonly stays = (place: Place): boolean => !this.plan?.isRemoved(place);

  private valueOf(place: Place): unknown {
    const constant = this.plan?.at(place)?.constant;
    return constant === undefined ? place.value : constant;
  }

  private childrenOf(place: Place): readonly Place[] {
    return this.plan?.at(place) ? place.children().filter(this.stays) : place.children();
  }

  private keywordOf(schema: Place, keyword: string): Place | undefined {
    const place = schema.child(keyword);
    return place && this.stays(place) ? place : undefined;
  }
}

type Expect = (holds: boolean, keyword: string) => void;
