// Finds the schemas and the samples of a description, by the keys on the way. It shares no code with src/.
import { lookUp } from './oracle.js';

export const isMap = (value) => typeof value === 'object' && value !== null && !Array.isArray(value);
const escape = (key) => String(key).replaceAll('~', '~0').replaceAll('/', '~1');
const entriesOf = (value) => (typeof value === 'object' && value !== null ? Object.entries(value) : []);

const SINGLE =
  /^(items|additionalItems|(additional|unevaluated)Properties|unevaluatedItems|contains|not|if|then|else)$/;
const SEVERAL = /^(properties|patternProperties|dependentSchemas|\$defs|allOf|oneOf|anyOf|prefixItems)$/;

/**
 * Calls back with each schema, and with each parameter, header and media type that has one, as
 * `{ part, pointer, isSchema, keyword }`. `keyword` is the one that a subschema stands under.
 */
export function eachPart(document, callback) {
  const inSchema = (part, pointer, keyword) => {
    if (!isMap(part)) return;
    callback({ part, pointer, isSchema: true, keyword });
    for (const [key, value] of Object.entries(part)) {
      if (SINGLE.test(key)) inSchema(value, `${pointer}/${key}`, key);
      if (!SEVERAL.test(key)) continue;
      for (const [name, subschema] of entriesOf(value)) inSchema(subschema, `${pointer}/${key}/${escape(name)}`, key);
    }
  };
  const outside = (part, pointer) => {
    if (isMap(part?.schema)) callback({ part, pointer, isSchema: false });
    for (const [key, value] of entriesOf(part)) {
      const below = `${pointer}/${escape(key)}`;
      if (below === '/components/schemas' || below === '/definitions')
        for (const [name, schema] of entriesOf(value)) inSchema(schema, `${below}/${escape(name)}`, 'schemas');
      else if (key === 'schema') inSchema(value, below, key);
      else if (!/^(examples?|x-.*)$/.test(key)) outside(value, below);
    }
  };
  outside(document, '');
}

/** Each example and default, as `{ value, pointer, schema, schemaPointer }`. */
export function samplesOf(document) {
  const samples = [];
  eachPart(document, ({ part, pointer, isSchema }) => {
    const described = isSchema
      ? { schema: part, schemaPointer: pointer }
      : { schema: part.schema, schemaPointer: `${pointer}/schema` };
    const add = (value, keys) =>
      value !== undefined && samples.push({ value, pointer: `${pointer}/${keys}`, ...described });
    add(part.example, 'example');
    if (isSchema) add(part.default, 'default');
    for (const [name, entry] of entriesOf(part.examples)) {
      if (isSchema) add(Array.isArray(part.examples) ? entry : undefined, `examples/${name}`);
      else
        add(
          (typeof entry?.$ref === 'string' ? lookUp(document, entry.$ref) : entry)?.value,
          `examples/${escape(name)}`,
        );
    }
  });
  return samples;
}
