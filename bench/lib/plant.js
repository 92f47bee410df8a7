// Plants hidden parts in a real description. Every planted name holds SECRET, so one search finds any trace.
import { eachObject, lookUp, operationsOf } from '../../test/support/oracle.js';

export const SECRET = 'zqx7hush';
export const RULES = { version: 'v1' };

const MARKERS = [
  { 'x-internal': true },
  { 'x-roles': [`${SECRET}Role`] },
  { 'x-audience': `${SECRET}Audience` },
  { 'x-feature-flags': [`${SECRET}Flag`] },
  { 'x-policies': [`${SECRET}Policy`] },
  { 'x-version-added': 'v2' },
];
const isMap = (value) => typeof value === 'object' && value !== null && !Array.isArray(value);
const every = (nth, list) => list.filter((_, index) => index % nth === 0);

/** Edits the document in place, and counts what it planted. */
export function plant(document) {
  const counts = { operations: 0, schemas: 0, properties: 0, exampleKeys: 0, others: 0 };
  let serial = 0;
  const name = (kind) => `${SECRET}${kind}${++serial}`;
  const marker = () => MARKERS[serial % MARKERS.length];
  const components = (document.components ??= {});
  const schemas = (components.schemas ??= {});
  const existing = Object.values(schemas).filter(isMap);
  const operations = operationsOf(document);
  const addSchema = (schema) => {
    const key = name('Schema');
    counts.schemas++;
    schemas[key] = { type: 'object', properties: { [name('Inner')]: { type: 'string' } }, ...schema };
    return { $ref: `#/components/schemas/${key}` };
  };

  // Properties: hidden by a marker, by a hidden type, or by a hidden type inside a wrapper.
  const hiddenType = addSchema(marker());
  const planted = new Map();
  const owners = existing
    .flatMap((schema) => [schema, ...(schema.allOf ?? [])])
    .filter((schema) => isMap(schema?.properties));
  for (const owner of every(3, owners)) {
    const key = name('Property');
    const kinds = [
      () => ({ type: 'string', ...marker() }),
      () => ({ allOf: [addSchema()], ...marker() }),
      () => hiddenType,
      () => ({ type: 'array', items: hiddenType }),
    ];
    owner.properties[key] = kinds[counts.properties++ % kinds.length]();
    owner.required = [...(Array.isArray(owner.required) ? owner.required : []), key];
    owner.example ??= {};
    planted.set(owner, key);
  }
  for (const child of existing) {
    const base = child.allOf
      ?.map((member) => member?.$ref && lookUp(document, member.$ref))
      .find((one) => planted.has(one));
    if (base && !child.required) child.required = [planted.get(base)];
  }
  for (const schema of existing) {
    const union = schema.oneOf ?? schema.anyOf;
    if (Array.isArray(union)) {
      union.unshift(hiddenType);
      shiftPointers(document, union);
    }
    if (schema.type !== 'string' || !Array.isArray(schema.enum)) continue;
    const value = name('Value');
    schema.enum.push(value);
    schema['x-enum-visibility'] = { [value]: marker() };
    counts.others++;
  }
  counts.exampleKeys = plantInExamples(document, planted);

  // Operations: on a path of their own with a tag and a link, as one more verb, and some that the API really has.
  const tag = name('Tag');
  (document.tags ??= []).push({ name: tag });
  const addOperation = () => {
    counts.operations++;
    const responses = { 200: { description: 'OK', content: { 'application/json': { schema: addSchema() } } } };
    return { operationId: name('Operation'), tags: [tag], responses, ...marker() };
  };
  const own = addOperation();
  (document.paths ??= {})[`/${name('Path')}`] = { get: own };
  for (const [, operation, item] of every(4, operations)) {
    item.trace ??= addOperation();
    (operation.parameters ??= []).push({ name: name('Parameter'), in: 'query', schema: addSchema(), ...marker() });
    const response = Object.values(operation.responses ?? {}).find(
      (one) => one?.description !== undefined && !one.$ref,
    );
    if (response) response.links = { ...response.links, [name('Link')]: { operationId: own.operationId } };
    counts.others += 2;
  }
  for (const [, operation] of every(5, operations.slice(1))) {
    Object.assign(operation, { 'x-internal': true, summary: name('Summary') });
    counts.operations++;
  }
  return counts;
}

/** Keeps the document's own pointers into a list right, after a member was put at its front. */
function shiftPointers(document, list) {
  for (const holder of pointersIntoLists(document)) {
    holder.$ref = holder.$ref.replace(/\/(oneOf|anyOf)\/(\d+)/g, (match, keyword, index, at, text) =>
      lookUp(document, `${text.slice(0, at)}/${keyword}`) === list ? `/${keyword}/${Number(index) + 1}` : match,
    );
  }
}

const pointerCache = new WeakMap();
function pointersIntoLists(document) {
  if (!pointerCache.has(document)) {
    const holders = [];
    eachObject(
      document,
      (object) => typeof object.$ref === 'string' && /\/(oneOf|anyOf)\/\d/.test(object.$ref) && holders.push(object),
    );
    pointerCache.set(document, holders);
  }
  return pointerCache.get(document);
}

/** Adds each planted property to every example that its schema describes, at any depth. */
function plantInExamples(document, planted) {
  let count = 0;
  const follow = (value) => (typeof value?.$ref === 'string' ? lookUp(document, value.$ref) : value);
  const fill = (value, schema, seen = new Set()) => {
    if (typeof value !== 'object' || value === null || !isMap(schema) || seen.has(schema) || value.$ref) return;
    seen.add(schema);
    if (schema.$ref) fill(value, follow(schema), seen);
    for (const member of Array.isArray(schema.allOf) ? schema.allOf : []) fill(value, member, seen);
    if (Array.isArray(value)) return value.forEach((item) => fill(item, schema.items));
    for (const key of Object.keys(value)) {
      if (!key.includes(SECRET) && isMap(schema.properties) && Object.hasOwn(schema.properties, key))
        fill(value[key], schema.properties[key]);
    }
    if (!planted.has(schema) || planted.get(schema) in value) return;
    value[planted.get(schema)] = `${SECRET}Sample`;
    count++;
  };
  const inContent = (holder) => {
    for (const { schema, example, examples } of Object.values(follow(holder)?.content ?? {}).filter(isMap)) {
      for (const value of [example, ...Object.values(examples ?? {}).map((one) => follow(one)?.value)])
        fill(value, schema);
    }
  };
  for (const schema of Object.values(document.components.schemas)) {
    for (const part of [schema, ...(schema?.allOf ?? [])])
      for (const value of [part?.example, part?.default]) fill(value, part);
  }
  for (const [, operation] of operationsOf(document))
    [operation.requestBody, ...Object.values(operation.responses ?? {})].forEach(inContent);
  return count;
}
