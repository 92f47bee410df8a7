// The laws of docs/guarantees.md, for the property tests and for the corpus run. Each takes the library, a description
// and rules, and gives what breaks it.
import { eachObject, lookUp, operationsOf } from './oracle.js';
import { samplesTurnedInvalid } from './sample-check.js';
import { eachPart, isMap } from './schema-walk.js';

const HIDDEN = { 'x-internal': true };
const copyOf = (value) => JSON.parse(JSON.stringify(value));

/** The pointer of the first difference between two values, in a list of at most one. */
export function difference(one, other, pointer = '') {
  if (one === other) return [];
  const areCollections = [one, other].every((value) => typeof value === 'object' && value !== null);
  if (!areCollections) return [pointer];
  for (const key of new Set([...Object.keys(one), ...Object.keys(other)])) {
    const found = difference(one[key], other[key], `${pointer}/${key}`);
    if (found.length > 0) return found;
  }
  return [];
}

function twice({ filter }, input, rules) {
  // Without its x-anonymous, an operation would be closed to a viewer the second time.
  const given = rules.viewer ? { ...rules, keepMarkers: true } : rules;
  const once = filter(input, given);
  return difference(once, filter(once, given));
}

function samples({ filter }, input, rules, counts = {}) {
  const { pointers, judged } = samplesTurnedInvalid(input, filter(input, rules));
  counts.samples = (counts.samples ?? 0) + judged;
  return pointers;
}

/** A schema with all that it is built on. */
function partsOf(document, schema, found = new Set()) {
  if (!isMap(schema) || found.has(schema)) return [...found];
  found.add(schema);
  for (const base of [schema.$ref && lookUp(document, schema.$ref), ...(schema.allOf ?? [])])
    partsOf(document, base, found);
  return [...found];
}

/** Whether two schemas have other types, or require a key for which they list other values. */
function areApart(document, ...schemas) {
  const [ours, theirs] = schemas.map((schema) => partsOf(document, schema));
  const typeOf = (parts) => parts.find(({ type }) => typeof type === 'string')?.type.replace('integer', 'number');
  if (typeOf(ours) && typeOf(theirs) && typeOf(ours) !== typeOf(theirs)) return true;
  const requiredBy = (parts) => parts.flatMap(({ required }) => (Array.isArray(required) ? required : []));
  const valuesOf = (parts, name) => {
    const declarations = parts.flatMap(({ properties }) => partsOf(document, properties?.[name]));
    return declarations.map((one) => one.enum ?? (one.const === undefined ? undefined : [one.const])).find(Boolean);
  };
  const shared = typeOf(ours) === 'object' ? requiredBy(ours).filter((name) => requiredBy(theirs).includes(name)) : [];
  return shared.some((name) => {
    const [some, others] = [valuesOf(ours, name), valuesOf(theirs, name)];
    return some && others && !some.some((value) => others.includes(value));
  });
}

function unions({ filter }, input, rules, counts = {}) {
  const tagged = copyOf(input);
  eachPart(tagged, ({ part, pointer }) => part.oneOf && !part.anyOf && (part.title = `oneOf at ${pointer}`));
  const output = filter(tagged, rules);
  const needless = [];
  eachPart(output, ({ part: { title, oneOf, anyOf, discriminator } }) => {
    if (!String(title).startsWith('oneOf at ') || !(oneOf ?? anyOf)) return;
    counts.oneOfs = (counts.oneOfs ?? 0) + 1;
    if (oneOf) return;
    counts.rewritten = (counts.rewritten ?? 0) + 1;
    const allApart = anyOf.every((one, i) => anyOf.slice(i + 1).every((other) => areApart(output, one, other)));
    if (discriminator?.propertyName || allApart) needless.push(title);
  });
  return needless;
}

function privilege({ filter, listSurface }, input, rules) {
  const { audiences = [], viewer: { roles = [] } = {} } = rules;
  // A copy has another name, and a number that depends on how many there are.
  const asOriginal = (line) => line.replace(/\bShared(\S+?)_?\d+\b/g, '$1');
  const own = rules.inherited === 'own' ? rules : { ...rules, inherited: 'own' };
  const surfaceOf = (given) => listSurface(filter(input, given)).map(asOriginal);
  const further = {
    audiences: [...audiences, 'partner'],
    ...(rules.viewer && { viewer: { roles: [...roles, 'admin'] } }),
  };
  const shownToMore = new Set(surfaceOf({ ...own, ...further }));
  const lost = surfaceOf(own).filter((line) => !shownToMore.has(line));
  // A line that the input lacks tells only of a new home, or of the mapping entry for a copy.
  const written = new Set(lost.length > 0 ? listSurface(input) : []);
  return lost.filter((line) => written.has(line));
}

/** Empties the properties and the operations that are marked x-internal, unless something points into them. */
function withHiddenPartsEmptied(input) {
  const copy = copyOf(input);
  const references = new Set();
  eachObject(copy, ({ $ref }) => typeof $ref === 'string' && references.add($ref.replaceAll('%24', '$')));
  const inner = [...references].filter((reference) => reference.split('/').length > 4);
  eachPart(copy, ({ part, pointer, keyword }) => {
    if (keyword !== 'properties' || part['x-internal'] !== true) return;
    if (inner.some((reference) => reference.startsWith(`#${pointer}/`) || reference.startsWith('#/paths/'))) return;
    for (const key of Object.keys(part)) if (key !== 'x-internal') delete part[key];
  });
  const sharesParts = inner.some((reference) => reference.startsWith('#/paths/')) || copy.components?.examples;
  for (const [, operation] of sharesParts ? [] : operationsOf(copy)) {
    if (operation['x-internal'] !== true) continue;
    delete operation.requestBody;
    operation.responses = { 204: { description: 'Nothing' } };
  }
  return copy;
}

/** Adds an operation with a schema of its own, in which a property is hidden. */
function withUnrelatedPart(input, marker) {
  const base = { properties: { zqId: {}, zqExtra: {} }, example: { zqId: 1, zqExtra: 2 } };
  const schema = { allOf: [base, { properties: { zqExtra: marker } }] };
  const response = { description: 'OK', ...(input.swagger ? { schema } : { content: { 'a/b': { schema } } }) };
  return { ...input, paths: { ...input.paths, '/zq': { get: { responses: { 200: response } } } } };
}

function independence({ filter }, input, rules) {
  // What only hidden parts use stays under another sweep, so there they do have a bearing.
  const swept = rules.sweep ? { ...rules, sweep: 'unreachable' } : rules;
  const [plain, marked] = [{}, HIDDEN].map((marker) => {
    const output = filter(withUnrelatedPart(input, marker), swept);
    return { ...output, paths: { ...output.paths, '/zq': undefined } };
  });
  return [
    ...difference(filter(input, swept), filter(withHiddenPartsEmptied(input), swept)),
    ...difference(plain, marked),
  ];
}

async function oneAnswer({ filter, explain, prepare, split, createDocsHandler }, input, given) {
  const rules = {
    ...given,
    audiences: ['staff'],
    viewer: given.viewer ?? { authenticated: true },
    keepSecuritySchemes: true,
  };
  const prepared = prepare(input);
  prepared.filter({ ...rules, audiences: ['partner'], internal: true });
  const { viewer, ...shared } = rules;
  const handler = createDocsHandler({
    onWarning() {},
    document: input,
    rules: shared,
    compress: false,
    authenticate: () => ({ authenticated: viewer.roles?.length !== 0, ...viewer }),
  });
  const reply = await handler(new Request('http://localhost/docs/openapi.json'));
  const wanted = filter(input, rules);
  const answers = {
    explain: explain(input, rules).document,
    prepare: prepared.filter(rules),
    split: split(input, { by: 'audience', ungrouped: 'all' }, rules)[0]?.document ?? wanted,
    server: await reply.json(),
  };
  // A split names its documents in their titles.
  const comparable = (document) => ({ ...document, info: undefined });
  return Object.entries(answers).flatMap(([name, answer]) => difference(comparable(wanted), comparable(answer), name));
}

export const LAWS = { twice, samples, unions, privilege, independence, 'one answer': oneAnswer };
