// Checks a value of the input against a schema of the input: as they are written, or as the edits leave them.
//
// It is asked only what filtering can change, and whichever member of a union a value belongs to. So it knows the
// keywords that decide those, and takes `format`, `multipleOf` and the `unevaluated` ones as met.
import { isLeaf } from '../../openapi/glances.js';
import { asList, isObject, remember, valueText, type JsonObject } from '../../openapi/json.js';
import { matchesPattern, tupleOf } from '../../openapi/json-schema/applicators.js';
import { DEPENDENTS, UNIONS } from '../../openapi/json-schema/keywords.js';
import { hasType, isWithinBounds } from '../../openapi/json-schema/plain-checks.js';
import type { Place } from '../../openapi/place.js';
import { propertyOf } from '../../openapi/schemas.js';
import { CONDITION, COUNT, DEPENDENT, NAMES, OTHER_KEYS, UNION, VALUES } from '../../openapi/traits.js';
import { Candidates } from './candidates.js';
import type { EditedParts } from './edited-parts.js';

/** A value that does not meet a keyword of a schema. */
export interface Fault {
  readonly data: Place;
  readonly schema: Place;
  readonly keyword: string;
}

/** Unions within unions can take time without end. After this many steps, all else is taken as met. */
const MAX_STEPS = 100_000;
const MAX_NESTING = 200;
/** The members of a union are tried one by one, until that has been done this often. Then an index pays off. */
const MAX_TRIALS = 500;

export class Validator {
  /** By union. */
  private readonly members = new Map<Place, readonly Place[]>();
  private readonly trials = new Map<Place, number>();
  private readonly candidates = new Map<Place, Candidates>();
  private steps = 0;
  private nesting = 0;
  private faults: Fault[] = [];
  /** Only whether there is a fault matters, so the first ends the search. */
  private isTrial = false;

  constructor(private readonly parts: EditedParts) {}

  faultsOf(data: Place, schema: Place): Fault[] {
    this.steps = 0;
    this.faults = [];
    this.check(data, schema);
    return this.faults;
  }

  private get hasFailed(): boolean {
    return this.isTrial && this.faults.length > 0;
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
    if (++this.steps > MAX_STEPS || this.nesting > MAX_NESTING) return;
    const value = this.parts.valueOf(data);
    // An example may be a reference to data elsewhere, and 3.0 allows null beside a reference.
    if (value === null ? start.fields.nullable === true : isReference(data.fields)) return;
    this.nesting++;
    for (const schema of this.parts.withBases(start)) if (!this.hasFailed) this.checkOne(data, value, schema);
    this.nesting--;
  }

  private checkOne(data: Place, value: unknown, schema: Place): void {
    const expect = (holds: boolean, keyword: string): void => {
      if (!holds) this.faults.push({ data, schema, keyword });
    };
    const written = this.parts.valueOf(schema);
    if (written !== schema.fields) return expect(written !== false, '');
    if (value === null && schema.fields.nullable === true) return;
    expect(hasType(schema.fields, value), 'type');
    expect(isWithinBounds(schema.fields, value), 'bounds');
    if (schema.has(VALUES)) expect(this.isListed(data, schema), 'enum');
    if (this.hasFailed) return;
    if (isObject(value)) this.checkObject(data, schema, expect);
    if (Array.isArray(value)) this.checkArray(data, schema, expect);
    if (schema.has(UNION)) for (const keyword of UNIONS) expect(this.meetsUnion(data, schema, keyword), keyword);
    if (schema.has(CONDITION)) this.checkConditions(data, schema, expect);
  }

  private checkObject(data: Place, schema: Place, expect: Expect): void {
    const object = data.fields;
    const has = (name: string): boolean => Object.hasOwn(object, name) && this.parts.keepsKey(data, name);
    if (schema.has(NAMES | DEPENDENT)) this.checkPresence(data, schema, has, expect);
    const minimum = schema.has(COUNT) ? this.parts.keywordOf(schema, 'minProperties') : undefined;
    if (minimum) expect(this.parts.childrenOf(data).length >= Number(this.parts.valueOf(minimum)), 'minProperties');
    const { maxProperties, properties } = schema.fields;
    if (maxProperties !== undefined)
      expect(this.parts.childrenOf(data).length <= Number(maxProperties), 'maxProperties');
    const hasOtherKeys = schema.has(OTHER_KEYS);
    if (!hasOtherKeys && !isObject(properties)) return;
    for (const name in object) {
      if (this.hasFailed) return;
      if (!hasOtherKeys && plainlyMeets(object[name], (properties as JsonObject)[name])) continue;
      if (has(name)) this.checkProperty(data.enter(name, object[name]), schema);
    }
  }

  /** `required`, and the keywords that depend on a key. */
  private checkPresence(data: Place, schema: Place, has: (name: string) => boolean, expect: Expect): void {
    const hasAll = (list: Place | undefined, keyword: string): void => {
      const names = list?.value;
      if (!list || !Array.isArray(names)) return;
      for (let index = 0; index < names.length && !this.hasFailed; index++) {
        const name = valueText(names[index]);
        if (!has(name) && this.parts.stays(list.enter(index, names[index]))) expect(false, `${keyword} ${name}`);
      }
    };
    hasAll(schema.child('required'), 'required');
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
      const patterns = owner.entries('patternProperties').filter(this.parts.stays);
      schemas.push(...patterns.filter(({ key }) => matchesPattern(String(key), name)));
      if (schemas.length === 0) schemas.push(...asList(this.parts.keywordOf(owner, 'additionalProperties')));
    }
    for (const schema of schemas) this.check(data, schema);
  }

  private checkArray(data: Place, schema: Place, expect: Expect): void {
    const { minItems = 0, maxItems = Infinity, uniqueItems } = schema.fields;
    const items = this.parts.childrenOf(data);
    expect(!(items.length < Number(minItems)), 'minItems');
    expect(!(items.length > Number(maxItems)), 'maxItems');
    if (uniqueItems === true) expect(new Set(items.map(this.parts.textOf)).size === items.length, 'uniqueItems');
    const contains = this.parts.keywordOf(schema, 'contains');
    const matching = contains && items.filter((item) => this.matches(item, contains));
    if (matching) expect(matching.length >= Number(schema.fields.minContains ?? 1), 'contains');
    const tuple = tupleOf(schema);
    const members = tuple ? this.parts.childrenOf(tuple) : [];
    const rest = this.parts.keywordOf(schema, tuple?.key === 'items' ? 'additionalItems' : 'items');
    for (const [index, item] of items.entries()) {
      const itemSchema = members[index] ?? rest;
      if (itemSchema && !this.hasFailed) this.check(item, itemSchema);
    }
  }

  private meetsUnion(data: Place, schema: Place, keyword: string): boolean {
    const union = this.parts.keywordOf(schema, keyword);
    const members = union ? remember(this.members, union, () => this.parts.childrenOf(union)) : [];
    if (!union || members.length === 0) return true;
    const isExclusive = keyword === 'oneOf' && !this.parts.isRenamed(union);
    let matching = 0;
    for (const member of this.candidatesFor(data, union, members)) {
      if (this.matches(data, member)) matching++;
      if (matching === (isExclusive ? 2 : 1)) break;
    }
    return matching === 1;
  }

  private candidatesFor(data: Place, union: Place, members: readonly Place[]): Iterable<Place> {
    const trials = (this.trials.get(union) ?? 0) + members.length;
    this.trials.set(union, trials);
    if (trials <= MAX_TRIALS || !isObject(this.parts.valueOf(data))) return members;
    return remember(this.candidates, union, () => new Candidates(this.parts, members)).for(data);
  }

  private checkConditions(data: Place, schema: Place, expect: Expect): void {
    const negation = this.parts.keywordOf(schema, 'not');
    if (negation) expect(!this.matches(data, negation), 'not');
    const condition = this.parts.keywordOf(schema, 'if');
    const consequence = condition && this.parts.keywordOf(schema, this.matches(data, condition) ? 'then' : 'else');
    if (consequence) this.check(data, consequence);
  }

  private isListed(data: Place, schema: Place): boolean {
    const listed = this.parts.listedIn(schema);
    return listed.length === 0 || listed.map(this.parts.textOf).includes(this.parts.textOf(data));
  }
}

type Expect = (holds: boolean, keyword: string) => void;

function isReference(object: JsonObject): boolean {
  return Object.hasOwn(object, '$ref') && typeof object.$ref === 'string';
}

/** Most keys have no declaration, or one such as `{ type: string }`. To see that those are met takes no place. */
function plainlyMeets(value: unknown, declaration: unknown): boolean {
  if (declaration === undefined) return true;
  if (Array.isArray(value) || !isObject(declaration) || !isLeaf(declaration) || 'enum' in declaration) return false;
  return value === null
    ? declaration.nullable === true
    : hasType(declaration, value) && isWithinBounds(declaration, value);
}
