// Hides a description's own properties, parameters and enum values, and looks for their names in a result. It shares no
// code with src/, and knows nothing of types: it tells data from keywords by the keys on the way.
import { operationsOf } from '../../test/support/oracle.js';

const isMap = (value) => typeof value === 'object' && value !== null && !Array.isArray(value);
const every = (nth, list) => list.filter((_, index) => index % nth === nth - 1);
const HIDDEN = { 'x-internal': true };

/** Edits the document in place, and gives each hidden name with its kind. */
export function hideRealNames(document) {
  const hidden = new Map();
  const hide = (part, markers, name, kind) => {
    Object.assign(part, markers);
    hidden.set(name, kind);
  };
  const schemas = Object.values(document.components?.schemas ?? {}).flatMap((one) => [one, ...(one?.allOf ?? [])]);
  const properties = schemas
    .flatMap((schema) => Object.entries(schema?.properties ?? {}))
    .filter(([, one]) => isMap(one));
  for (const [name, property] of every(7, properties)) hide(property, HIDDEN, name, 'property');
  const parameters = operationsOf(document).flatMap(([, operation]) => operation.parameters ?? []);
  for (const parameter of every(
    7,
    parameters.filter((one) => one?.in === 'query' || one?.in === 'header'),
  ))
    hide(parameter, HIDDEN, parameter.name, 'parameter');
  const enums = [...schemas, ...properties.map(([, one]) => one)].filter(
    (one) => one?.enum?.length > 2 && !one['x-internal'],
  );
  for (const schema of every(3, enums)) {
    const value = schema.enum.at(-1);
    if (typeof value === 'string') hide(schema, { 'x-enum-visibility': { [value]: HIDDEN } }, value, 'value');
  }
  return hidden;
}

const NAME_MAPS = new Set([
  'properties',
  'headers',
  'schemas',
  'parameters',
  'responses',
  'requestBodies',
  'securitySchemes',
  'scopes',
  'variables',
  'links',
]);
const DATA = new Set(['example', 'examples', 'default', 'x-example', 'x-examples']);
const KEYWORD_VALUES = new Set(['$ref', 'type', 'format', 'in', 'style', 'scheme', 'openapi']);
const isPlainWord = (name) => /^[A-Za-z][a-z]*([ -][A-Za-z][a-z]*)?$|^[A-Z]+$/.test(name);

/** All that a document calls its parts, in lower case; and all else that it says, as `[text, where]`. */
function read(document) {
  const names = new Set();
  const texts = [];
  const name = (text) =>
    [text, ...text.split(/[/{}?#=&]/), ...text.split(/[^\w-]/)].forEach((piece) => names.add(piece.toLowerCase()));
  const loose = (value, where) => {
    if (typeof value === 'string') texts.push([value, where]);
    if (typeof value !== 'object' || value === null || typeof value.$ref === 'string') return;
    for (const [key, inner] of Object.entries(value)) {
      if (!Array.isArray(value)) texts.push([key, `${where} key`]);
      loose(inner, where);
    }
  };
  const visit = (value, parentKey, isNameMap) => {
    for (const [key, inner] of typeof value === 'object' && value !== null ? Object.entries(value) : []) {
      if (parentKey === 'paths') name(key);
      if (isNameMap) names.add(key.toLowerCase());
      if (isNameMap || Array.isArray(value)) visit(inner, key, false);
      else if (key === 'examples' && isMap(inner)) Object.values(inner).forEach((one) => loose(one?.value, 'example'));
      else if (DATA.has(key)) loose(inner, 'example');
      else if (key.startsWith('x-')) loose(inner, 'extension');
      else if (key === 'required') loose(inner, 'required');
      else if (['enum', 'const', 'tags', 'name', 'operationId'].includes(key) && !isMap([inner].flat()[0]))
        [inner].flat().forEach((one) => names.add(String(one).toLowerCase()));
      else if (key === 'url' && typeof inner === 'string') name(inner);
      else if (typeof inner === 'string') texts.push([KEYWORD_VALUES.has(key) ? '' : inner, 'prose']);
      else visit(inner, key, NAME_MAPS.has(key) && isMap(inner));
    }
  };
  visit(document, '', false);
  return { names, texts };
}

/**
 * The hidden names that nothing visible has, and that the result still holds. A name that could be an English word
 * counts in backticks, in `required`, and as a whole key or value of an example; any other counts wherever it stands.
 */
export function leftIn(document, hidden) {
  const { names, texts } = read(document);
  const isWanted = (name) =>
    hidden.has(name) && name.length > 2 && /[a-z]/i.test(name) && !names.has(name.toLowerCase());
  const left = new Map();
  for (const [text, where] of texts) {
    const isData = where === 'required' || where === (hidden.get(text) === 'value' ? 'example' : 'example key');
    if (isWanted(text) && (isData || !isPlainWord(text))) left.set(text, where);
    for (const [, quoted] of text.matchAll(/`([^`\s]+)`/g)) if (isWanted(quoted)) left.set(quoted, where);
    for (const [word] of text.matchAll(/[\w-]+/g)) if (isWanted(word) && !isPlainWord(word)) left.set(word, where);
  }
  return left;
}
