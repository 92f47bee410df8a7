// Checks a value of the input against a schema of the input: as they are written, or as the edits leave them.
//
// It is asked only what filtering can change, and whichever member of a union a value belongs to. So it knows the
// keywords that decide those. Where another has a say, the answer is "unknown", and that is never a fault.
import { asList, isCollection, isObject, remember, valueText, type JsonObject } from '../../openapi/json.js';
import { matchesPattern, tupleOf } from '../../openapi/json-schema/applicators.js';
import { hasType, isWithinBounds, typeOf } from '../../openapi/json-schema/assertions.js';
import { DEPENDENTS, keywordIn, keywordOf, keywordsWhere, spellingsOf } from '../../openapi/json-schema/keywords.js';
import { MemberIndex, type MemberDemands } from '../../openapi/json-schema/member-index.js';
import type { Place } from '../../openapi/place.js';
import { propertiesIn, propertyOf } from '../../openapi/schemas.js';
import {
  APPLICATORS,
  CONDITION,
  COUNT,
  DEPENDENT,
  hasTraits,
  NAMES,
  OTHER_KEYS,
  UNION,
  VALUES,
} from '../../openapi/traits.js';
import type { EditedParts } from './edited-parts.js';

/** A value that does not meet a keyword of a schema. */
export interface Fault {
  readonly data: Place;
  readonly schema: Place;
  readonly keyword: string;
}

/** Schemas that apply each other can take time without end. After this many steps, all else is unknown. */
const MAX_STEPS = 100_000;
const MAX_NESTING = 200;
const UNIONS = keywordsWhere(({ role }) => role === 'union');

/** The keywords that it does not judge, by the type of value that they apply to. `format` only annotates. */
const NOT_JUDGED: Partial<Record<string, readonly string[]>> = {
  number: ['multipleOf', 'exclusiveMinimum', 'exclusiveMaximum'],
  object: spellingsOf('unevaluatedProperties', 'propertyNames'),
  array: spellingsOf('unevaluatedItems'),
};

type Match = boolean | 'unknown';

interface Search {
  readonly faults: Fault[];
  /** Only whether there is a fault matters, so the first ends the search. */
  readonly isTrial: boolean;
  /** It has come to something that cannot be judged. */
  isUnknown: boolean;
}

const newSearch = (isTrial: boolean): Search => ({ faults: [], isTrial, isUnknown: false });

export class Validator {
  /** By union. */
  private readonly indexes = new Map<Place, MemberIndex<Place>>();
  /** By value, the unions that it has been tried on. */
  private readonly tried = new Map<Place, Map<Place, Match>>();
  private steps = 0;
  private nesting = 0;
  private search = newSearch(false);

  constructor(private readonly parts: EditedParts) {}

  faultsOf(data: Place, schema: Place): Fault[] {
    this.steps = 0;
    this.tried.clear();
    this.search = newSearch(false);
    this.check(data, schema);
    return this.search.faults;
  }

  private get hasFailed(): boolean {
    return this.search.isTrial && this.search.faults.length > 0;
  }

  private matches(data: Place, schema: Place): Match {
    const outer = this.search;
    const trial = (this.search = newSearch(true));
    this.check(data, schema);
    this.search = outer;
    return trial.faults.length === 0 && (trial.isUnknown ? 'unknown' : true);
  }

  private check(data: Place, start: Place): void {
    if (++this.steps > MAX_STEPS || this.nesting > MAX_NESTING) return void (this.search.isUnknown = true);
    const value = this.parts.valueOf(data);
    // An example may be a reference to data elsewhere, and 3.0 allows null beside a reference.
    if (value === null ? start.fields.nullable === true : isReference(data.fields)) return;
    this.nesting++;
    for (const schema of this.parts.withBases(start)) if (!this.hasFailed) this.checkOne(data, value, schema);
    this.nesting--;
  }

  private checkOne(data: Place, value: unknown, schema: Place): void {
    const expect = (holds: Match, keyword: string): void => {
      if (holds === 'unknown') this.search.isUnknown = true;
      if (!holds) this.search.faults.push({ data, schema, keyword });
    };
    const written = this.parts.valueOf(schema);
    if (written !== schema.fields) return expect(written !== false, '');
    if (value === null && schema.fields.nullable === true) return;
    expect(hasType(schema.fields.type, value), 'type');
    expect(isWithinBounds(schema.fields, value), 'bounds');
    if (schema.has(VALUES)) expect(this.isListed(data, schema), 'enum');
    if (this.hasFailed) return;
    if (this.search.isTrial && NOT_JUDGED[typeOf(value)]?.some((key) => key in schema.fields))
      this.search.isUnknown = true;
    if (isObject(value)) this.checkObject(data, schema, expect);
    if (Array.isArray(value)) this.checkArray(data, schema, expect);
    for (const key of schema.has(UNION) ? UNIONS : []) expect(this.meetsUnion(data, schema.child(key)), key);
    if (schema.has(CONDITION)) this.checkConditions(data, schema, expect);
  }

  private checkObject(data: Place, schema: Place, expect: Expect): void {
    const object = data.fields;
    const has = (name: string): boolean => Object.hasOwn(object, name) && this.parts.keepsKey(data, name);
    if (schema.has(NAMES | DEPENDENT)) this.checkPresence(data, schema, has, expect);
    const minimum = schema.has(COUNT) ? this.parts.keyword(schema, 'minProperties') : undefined;
    if (minimum) expect(this.parts.childrenOf(data).length >= Number(this.parts.valueOf(minimum)), 'minProperties');
    const { maxProperties } = schema.fields;
    if (maxProperties !== undefined)
      expect(this.parts.childrenOf(data).length <= Number(maxProperties), 'maxProperties');
    const properties = propertiesIn(schema);
    for (const name in object) {
      if (this.hasFailed) return;
      const needsCheck =
        schema.has(OTHER_KEYS) || (Object.hasOwn(properties, name) && !meetsAlone(object[name], properties[name]));
      if (needsCheck && has(name)) this.checkProperty(data.enter(name, object[name]), schema);
    }
  }

  /** `required`, and the keywords that depend on a key. */
  private checkPresence(data: Place, schema: Place, has: (name: string) => boolean, expect: Expect): void {
    const hasAll = (list: Place | undefined, keyword: string): void => {
      const names = list?.value;
      if (!list || !Array.isArray(names)) return;
      for (let index = 0; index < names.length && !this.hasFailed; index++) {
        const name = valueText(names[index]);
        if (has(name) || !this.parts.stays(list.enter(index, names[index]))) continue;
        // We do not know whether the sample is sent or received.
        const mayBeLeftOut = !Object.hasOwn(data.fields, name) && this.parts.isOneWay(schema, name);
        expect(mayBeLeftOut && 'unknown', `${keyword} ${name}`);
      }
    };
    hasAll(schema.keyword('required'), 'required');
    for (const keyword of schema.has(DEPENDENT) ? DEPENDENTS : []) {
      for (const dependent of schema.entries(keyword)) {
        if (!this.parts.stays(dependent) || !has(String(dependent.key))) continue;
        if (Array.isArray(dependent.value)) hasAll(dependent, keyword);
        else this.check(data, dependent);
      }
    }
  }

  private checkProperty(data: Place, owner: Place): void {
    const name = String(data.key);
    const declaration = propertyOf(owner, name);
    const schemas = declaration && this.parts.stays(declaration) ? [declaration] : [];
    if (owner.has(OTHER_KEYS)) {
      const patterns = owner.keywordEntries('patternProperties').filter(this.parts.stays);
      schemas.push(...patterns.filter(({ key }) => matchesPattern(String(key), name)));
      if (schemas.length === 0) schemas.push(...asList(this.parts.keyword(owner, 'additionalProperties')));
    }
    for (const schema of schemas) this.check(data, schema);
  }

  private checkArray(data: Place, schema: Place, expect: Expect): void {
    const { maxItems = Infinity, uniqueItems } = schema.fields;
    const minItems = keywordIn(schema.fields, 'minItems') ?? 0;
    const items = this.parts.childrenOf(data);
    expect(!(items.length < Number(minItems)), 'minItems');
    expect(!(items.length > Number(maxItems)), 'maxItems');
    if (uniqueItems === true) expect(new Set(items.map(this.parts.textOf)).size === items.length, 'uniqueItems');
    const contains = this.parts.keyword(schema, 'contains');
    const { minContains = 1, maxContains } = schema.fields;
    const limit = schema.child('maxContains');
    const most = limit && this.parts.stays(limit) ? Number(maxContains) : Infinity;
    const matches = contains && items.map((item) => this.matches(item, contains));
    if (matches) expect(countIs(matches, Number(minContains), most), 'contains');
    const tuple = tupleOf(schema);
    const members = tuple ? this.parts.childrenOf(tuple) : [];
    const rest = this.parts.keyword(schema, keywordOf(tuple?.key) === 'items' ? 'additionalItems' : 'items');
    for (const [index, item] of items.entries()) {
      const itemSchema = members[index] ?? rest;
      if (itemSchema && !this.hasFailed) this.check(item, itemSchema);
    }
  }

  /**
   * A parent may list its children, which have it as their base. So a union counts as met while its own members are
   * being tried on the same value.
   */
  private meetsUnion(data: Place, union: Place | undefined): Match {
    if (!union || !this.parts.stays(union)) return true;
    const tried = remember(this.tried, data, () => new Map<Place, Match>());
    return remember(tried, union, () => {
      tried.set(union, true);
      return this.tryMembers(data, union);
    });
  }

  private tryMembers(data: Place, union: Place): Match {
    const index = remember(this.indexes, union, () => new MemberIndex(this.parts.childrenOf(union), this.demandsOf));
    if (index.members.length === 0) return true;
    const isExclusive = keywordOf(union.key) === 'oneOf' && !this.parts.isRenamed(union);
    const matches: Match[] = [];
    let sure = 0;
    for (const member of index.candidatesFor(this.parts.valueOf(data))) {
      const match = this.matches(data, member);
      matches.push(match);
      if (match === true && ++sure === (isExclusive ? 2 : 1)) break;
    }
    return countIs(matches, 1, isExclusive ? 1 : Infinity);
  }

  /** The keys that a member still requires, with the values that it lists for them. */
  private readonly demandsOf = (member: Place): MemberDemands => {
    const { parts } = this;
    const withBases = (start: Place): Place[] =>
      parts.withBases(start).filter((one) => parts.valueOf(one) === one.value);
    const schemas = withBases(member);
    const keys = schemas
      .flatMap((schema) => [...parts.requiredBy(schema)])
      .map((key) => {
        const declarations = schemas.flatMap((schema) => propertyOf(schema, key) ?? []).filter(parts.stays);
        const listings = declarations.flatMap(withBases).map((schema) => parts.listedIn(schema));
        const listed = listings.find(({ length }) => length > 0);
        return {
          key,
          isRequired: !parts.isOneWay(member, key),
          values: listed?.map((entry) => valueText(entry.value)),
        };
      });
    return { keys };
  };

  private checkConditions(data: Place, schema: Place, expect: Expect): void {
    const negation = this.parts.keyword(schema, 'not');
    if (negation) expect(countIs([this.matches(data, negation)], 0, 0), 'not');
    const condition = this.parts.keyword(schema, 'if');
    const holds = condition && this.matches(data, condition);
    if (holds === 'unknown') return expect(holds, 'if');
    const consequence = condition && this.parts.keyword(schema, holds ? 'then' : 'else');
    if (consequence) this.check(data, consequence);
  }

  private isListed(data: Place, schema: Place): boolean {
    const listed = this.parts.listedIn(schema);
    return listed.length === 0 || listed.map(this.parts.textOf).includes(this.parts.textOf(data));
  }
}

type Expect = (holds: Match, keyword: string) => void;

/** Whether the number of matches lies within bounds. */
function countIs(matches: readonly Match[], least: number, most: number): Match {
  const [sure, possible] = [matches.filter((one) => one === true).length, matches.filter(Boolean).length];
  if (possible < least || sure > most) return false;
  return sure >= least && possible <= most ? true : 'unknown';
}

function isReference(object: JsonObject): boolean {
  return Object.hasOwn(object, '$ref') && typeof object.$ref === 'string';
}

/** True for a scalar that meets a declaration such as `{ type: string }`. Most do, and no edit can change that. */
function meetsAlone(value: unknown, declaration: unknown): boolean {
  if (isCollection(value) || !isObject(declaration) || hasTraits(declaration, APPLICATORS | VALUES)) return false;
  return hasType(declaration.type, value) && isWithinBounds(declaration, value);
}
