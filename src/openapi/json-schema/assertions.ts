// Assertions: the keywords that judge a value by itself, without a subschema.
import { asList, isNumber, isObject, type JsonObject } from '../json.js';
import { matchesPattern } from './applicators.js';

/** JSON Schema's name for the type of a value. A date that a parser has made is a string. */
export function typeOf(value: unknown): string {
  if (value === null) return 'null';
  if (isNumber(value)) return 'number';
  if (Array.isArray(value)) return 'array';
  if (isObject(value)) return 'object';
  return typeof value === 'boolean' ? 'boolean' : 'string';
}

/** @param type The value of the keyword `type`. */
export function hasType(type: unknown, value: unknown): boolean {
  const actual = typeOf(value);
  if (type === undefined || type === actual) return true;
  const types = asList(type);
  return (
    types.includes(actual) || (actual === 'number' && types.includes('integer') && Number.isInteger(Number(value)))
  );
}

/** The limits on strings and numbers. One that is absent, or no number, is met. */
export function isWithinBounds(schema: JsonObject, value: unknown): boolean {
  const isBetween = (size: number, least: unknown, most: unknown): boolean =>
    !(size < Number(least)) && !(size > Number(most));
  if (isNumber(value)) return isBetween(Number(value), schema.minimum, schema.maximum);
  if (typeof value !== 'string') return true;
  const { pattern, minLength, maxLength } = schema;
  const hasLength = (minLength ?? maxLength) === undefined || isBetween([...value].length, minLength, maxLength);
  return hasLength && (typeof pattern !== 'string' || matchesPattern(pattern, value));
}
