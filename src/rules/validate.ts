// Checks a value against the few JSON Schema keywords that schema.ts uses, and words the first fault for a person.
import { SieveError } from '../errors.js';
import { isObject, valueText, type JsonObject } from '../openapi/json.js';
import { toPointer, type Key } from '../openapi/pointer.js';
import { suggest } from './suggest.js';

export interface JsonSchema {
  /** `function` is for rules in a program; it never appears in a shipped schema. */
  type?: keyof typeof TYPE_NAMES;
  title?: string;
  description?: string;
  anyOf?: readonly JsonSchema[];
  enum?: readonly unknown[];
  pattern?: string;
  minimum?: number;
  multipleOf?: 1;
  minLength?: 1;
  maxLength?: number;
  items?: JsonSchema;
  properties?: Readonly<Record<string, JsonSchema>>;
  additionalProperties?: JsonSchema | false;
  required?: readonly string[];
  minProperties?: 1;
}

const TYPE_NAMES = {
  string: 'a string',
  number: 'a number',
  boolean: 'true or false',
  array: 'a list',
  object: 'an object',
  function: 'a function',
};

interface Fault {
  keys: Key[];
  problem: string;
}

type Subject = 'rules' | 'config' | 'options' | 'overlay';

export function invalid(subject: Subject, pointer: string, problem: string, cause?: unknown): SieveError {
  return new SieveError(`invalid-${subject}`, `Invalid ${subject}${pointer && ` at ${pointer}`}: ${problem}`, {
    pointer,
    cause,
  });
}

/** @param at The pointer of the value, if it is only a part of the subject. */
export function validate(value: unknown, schema: JsonSchema, subject: Subject, at = ''): void {
  const fault = check(value, schema);
  if (fault) throw invalid(subject, at + toPointer(fault.keys), fault.problem);
}

function check(value: unknown, schema: JsonSchema): Fault | undefined {
  const type = typeOf(value);
  const choice = schema.anyOf ? schema.anyOf.find((one) => one.type === type) : schema;
  const fits =
    choice?.type === type &&
    (!choice.enum || choice.enum.includes(value)) &&
    (choice.minimum === undefined || (value as number) >= choice.minimum) &&
    (!choice.multipleOf || Number.isInteger(value)) &&
    (!choice.pattern || new RegExp(choice.pattern).test(value as string));
  if (!fits)
    return { keys: [], problem: `expected ${expected(schema)}, but got ${shown(value)}.${hint(value, schema)}` };
  if (typeof value === 'string') {
    if (choice.minLength && value === '') return { keys: [], problem: 'it must not be empty.' };
    const tooLong = value.length > (choice.maxLength ?? Infinity);
    return tooLong
      ? { keys: [], problem: `it is longer than the limit of ${choice.maxLength} characters.` }
      : undefined;
  }
  if (Array.isArray(value) && choice.items) {
    for (let i = 0; i < value.length; i++) {
      const fault = check(value[i], choice.items);
      if (fault) return { ...fault, keys: [i, ...fault.keys] };
    }
  }
  return type === 'object' ? checkObject(value as JsonObject, choice) : undefined;
}

function checkObject(value: JsonObject, schema: JsonSchema): Fault | undefined {
  const { properties = {}, additionalProperties } = schema;
  let size = 0;
  for (const key of Object.keys(value)) {
    const inner = Object.hasOwn(properties, key) ? properties[key] : additionalProperties;
    if (inner === false) return { keys: [key], problem: `"${key}" is unknown. ${suggestKey(key, properties)}` };
    if (value[key] === undefined) continue;
    size++;
    const fault = inner && check(value[key], inner);
    if (fault) return { ...fault, keys: [key, ...fault.keys] };
  }
  const missing = schema.required?.find((key) => value[key] === undefined);
  if (missing) return { keys: [], problem: `"${missing}" is missing.` };
  return schema.minProperties && size === 0 ? { keys: [], problem: 'it must not be empty.' } : undefined;
}

function suggestKey(key: string, properties: Readonly<Record<string, JsonSchema>>): string {
  const parent = Object.keys(properties).find((name) => Object.hasOwn(properties[name]?.properties ?? {}, key));
  return parent ? `It belongs under "${parent}".` : suggest(key, Object.keys(properties));
}

function typeOf(value: unknown): string {
  if (Array.isArray(value)) return 'array';
  if (typeof value === 'number') return Number.isFinite(value) ? 'number' : 'other';
  if (typeof value !== 'object') return typeof value;
  // A promise, a Map or a Set has no keys, so it would pass for an object that restricts nothing.
  return Object.prototype.toString.call(value) === '[object Object]' ? 'object' : 'other';
}

function expected(schema: JsonSchema): string {
  if (schema.anyOf) return schema.anyOf.map(expected).join(' or ');
  if (schema.enum) return schema.enum.map((value) => JSON.stringify(value)).join(' or ');
  return (schema.pattern ?? schema.minimum) && schema.title ? schema.title : TYPE_NAMES[schema.type ?? 'object'];
}

function shown(value: unknown): string {
  if (Array.isArray(value)) return 'a list';
  if (isObject(value))
    return typeOf(value) === 'object' ? 'an object' : `a ${Object.prototype.toString.call(value).slice(8, -1)}`;
  if (typeof value === 'function') return 'a function';
  return typeof value === 'string' ? JSON.stringify(value.slice(0, 60)) : valueText(value);
}

function hint(value: unknown, schema: JsonSchema): string {
  return schema.type === 'array' && typeof value === 'string' ? ` Write [${shown(value)}].` : '';
}
