// `when`: picks parts by their own fields.
import { LIMITS } from '../limits.js';
import { asList, isObject, type JsonObject } from '../openapi/json.js';
import { toPointer } from '../openapi/pointer.js';
import type { When } from './types.js';
import { valueMatcher } from './values.js';
import { invalid } from './validate.js';

type Test = (value: unknown) => boolean;

export class Condition {
  /** `when {"x-state":"beta"}`, for messages. */
  readonly text: string;
  /** The name of its warning: the JSON alone. */
  readonly name: string;
  private readonly test: Test;
  private matched: boolean;

  /** @param pointer Where it stands in the rules. */
  constructor(when: When, pointer: string) {
    this.test = compile(when, pointer, 0);
    this.name = JSON.stringify(when);
    this.text = `when ${this.name}`;
    // That nothing is deprecated is no sign of a typo.
    this.matched = this.text === 'when {"deprecated":true}';
  }

  holds(fields: JsonObject): boolean {
    const holds = this.test(fields);
    this.matched ||= holds;
    return holds;
  }

  get isUnmatched(): boolean {
    return !this.matched;
  }
}

function compile(wanted: unknown, pointer: string, depth: number): Test {
  const isScalar = ['string', 'number', 'boolean'].includes(typeof wanted) || wanted instanceof Number;
  if (isScalar && String(wanted).length <= LIMITS.maskLength) return valueMatcher(wanted);
  const entries = Array.isArray(wanted) || isObject(wanted) ? Object.entries(wanted) : [];
  if (entries.length === 0 || depth >= LIMITS.depth) {
    const problem = 'expected a mask, a number, true or false, or a list or an object of those.';
    throw invalid('rules', pointer, problem);
  }
  const tests = entries.map(([key, inner]) => ({ key, test: compile(inner, pointer + toPointer([key]), depth + 1) }));
  if (Array.isArray(wanted)) return (value) => tests.some(({ test }) => test(value));
  const fits: Test = (one) =>
    isObject(one) && tests.every(({ key, test }) => Object.hasOwn(one, key) && test(one[key]));
  return (value) => asList(value).some(fits);
}
