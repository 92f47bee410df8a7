// Keys for a cache of views. A key has two halves: the reader, as far as the description can tell readers apart, and
// all other rules as they are given.
import type { DocumentIndex } from '../openapi/document-index.js';
import { isObject, remember } from '../openapi/json.js';
import { hasMarkFunction } from '../rules/mark-entries.js';
import { readerOf } from '../rules/reader.js';
import type { Rules } from '../rules/types.js';
import { readerKeys, vocabularyOf } from '../rules/vocabulary.js';

export function keyMaker(index: DocumentIndex): (rules: Rules) => string {
  // Two functions with the same text may close over different values, so a function goes by its identity.
  const functions = new WeakMap<object, number>();
  let count = 0;
  const canonical = (value: unknown): unknown => {
    if (typeof value === 'function') return { function: remember(functions, value, () => count++) };
    if (value instanceof Number || typeof value === 'bigint') return { number: String(value) };
    if (Array.isArray(value)) return value.map(canonical);
    if (!isObject(value)) return value;
    const keys = Object.keys(value).filter((key) => value[key] !== undefined);
    return { fields: keys.sort().map((key) => [key, canonical(value[key])]) };
  };

  return (rules) => {
    const { viewer, ...others } = rules;
    const asked = hasMarkFunction(rules) ? undefined : vocabularyOf(index, [rules]);
    const reader = readerOf(rules);
    const isAsked = (fact: keyof typeof reader): boolean => asked?.has(fact) ?? true;
    const told = {
      ...reader,
      internal: reader.internal && isAsked('internal'),
      version: isAsked('version') ? reader.version : undefined,
      authenticated: reader.authenticated && isAsked('authenticated'),
      scopes: isAsked('scopes') ? reader.scopes : undefined,
      schemes: isAsked('schemes') ? reader.schemes : undefined,
    };
    const rest = {
      ...others,
      ...{ internal: undefined, version: undefined, audiences: undefined, features: undefined },
      // With a viewer, `security` counts.
      viewer: viewer !== undefined && isAsked('scopes'),
      allow: viewer?.allow && [...new Set(viewer.allow.map((selector) => JSON.stringify(canonical(selector))))].sort(),
    };
    return readerKeys(index, [rules])(told) + JSON.stringify(canonical(rest));
  };
}
