// Finds the samples that filtering has turned invalid, with ajv as the judge.
import Ajv from 'ajv/dist/2020.js';
import { eachObject, lookUp } from './oracle.js';
import { eachPart, samplesOf } from './schema-walk.js';

const OPTIONS = { strict: false, logger: false, validateSchema: false, validateFormats: false, unicodeRegExp: false };

/** Rewrites OpenAPI 3.0's own keywords, and drops those that ajv would stumble over. */
function asJsonSchema(document) {
  const copy = JSON.parse(JSON.stringify(document));
  eachPart(copy, ({ part, isSchema }) => {
    if (!isSchema) return;
    if (part.nullable === true && part.type) part.type = [part.type, 'null'].flat();
    if (part.$dynamicRef) part.$ref = part.$dynamicRef;
    for (const key of ['nullable', 'id', '$id', '$schema', '$dynamicRef', 'example', 'examples', 'default'])
      delete part[key];
    for (const key of ['exclusiveMinimum', 'exclusiveMaximum', 'required'])
      if (typeof part[key] === 'boolean') delete part[key];
  });
  return copy;
}

/** Gives true, false, or nothing where ajv cannot compile the schema. */
function judgeOf(document) {
  let ajv;
  return ({ value, schemaPointer }) => {
    try {
      ajv ??= new Ajv({ ...OPTIONS, inlineRefs: false, code: { optimize: false } }).addSchema(
        asJsonSchema(document),
        'api',
      );
      return ajv.getSchema(`api#${schemaPointer.split('/').map(encodeURIComponent).join('/')}`)(value);
    } catch {
      return undefined;
    }
  };
}

/** Tells whether a value of the output is, or refers to, anything that is not the input's own object. */
function changeFinder(input, output) {
  const written = new Set();
  const note = (value) => {
    if (typeof value !== 'object' || value === null) return;
    written.add(value);
    Object.values(value).forEach(note);
  };
  note(input);
  const answers = new Map();
  const isChanged = (value) => {
    if (typeof value !== 'object' || value === null) return false;
    if (!written.has(value)) return true;
    if (answers.has(value)) return answers.get(value);
    // In a circle of references, we take it that something has changed.
    answers.set(value, true);
    let changed = false;
    eachObject(value, ({ $ref, $dynamicRef: reference = $ref }) => {
      changed ||= typeof reference === 'string' && isChanged(lookUp(output, reference));
    });
    return answers.set(value, changed).get(value);
  };
  return isChanged;
}

/** Filtering shifts the indexes of lists, renames a `oneOf`, and gives a copy another name. */
export const roughly = (pointer) =>
  pointer
    .replace(/\/\d{1,2}(?=\/|$)/g, '/#')
    .replaceAll('/anyOf/', '/oneOf/')
    .replace(/\/Shared([^/]+?)_?\d+(?=\/)/, '/$1');

/** Gives the pointers of those samples, and how many samples it has judged. */
export function samplesTurnedInvalid(input, output) {
  const isChanged = changeFinder(input, output);
  const [wasValid, isValid] = [judgeOf(input), judgeOf(output)];
  const affected = samplesOf(output).filter(({ value, schema }) => isChanged(value) || isChanged(schema));
  const verdicts = affected.map(isValid);
  const invalid = affected.filter((_, index) => verdicts[index] === false);
  const originals = invalid.length > 0 ? samplesOf(input) : [];
  for (const original of originals) original.place = roughly(original.pointer);
  const turned = invalid.filter(({ pointer }) => {
    const place = roughly(pointer);
    const same = originals.filter((original) => original.place === place);
    return same.length > 0 && same.every(wasValid);
  });
  return { pointers: turned.map(({ pointer }) => pointer), judged: verdicts.filter((one) => one !== undefined).length };
}
