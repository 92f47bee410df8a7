// Checks on a filtered document, for the tests and for the corpus run. It shares no code with src/, on purpose.

const isObject = (value) => typeof value === 'object' && value !== null;
const METHODS = ['get', 'put', 'post', 'delete', 'options', 'head', 'patch', 'trace', 'query'];

function keysOf(reference) {
  let text = reference;
  try {
    text = decodeURIComponent(reference);
  } catch {
    // A stray % is taken as written.
  }
  return text
    .split('/')
    .slice(1)
    .map((key) => key.replaceAll('~1', '/').replaceAll('~0', '~'));
}

/** The value that a `#/...` reference or a JSON Pointer leads to. */
export function lookUp(document, reference) {
  return keysOf(reference).reduce(
    (value, key) => (isObject(value) && Object.hasOwn(value, key) ? value[key] : undefined),
    document,
  );
}

export function eachObject(value, visit) {
  if (!isObject(value)) return;
  if (!Array.isArray(value)) visit(value);
  for (const inner of Object.values(value)) eachObject(inner, visit);
}

/** All that one object points at, as `#/...` references. */
function edgesOf(document, object) {
  const schemas = document.swagger ? '#/definitions/' : '#/components/schemas/';
  const schemes = document.swagger ? '#/securityDefinitions/' : '#/components/securitySchemes/';
  const escape = (name) => encodeURIComponent(name.replaceAll('~', '~0').replaceAll('/', '~1'));
  const mapped = [...Object.values(object.discriminator?.mapping ?? {}), object.discriminator?.defaultMapping];
  return [
    object.$ref,
    object.$dynamicRef,
    object.operationRef,
    ...mapped.map((to) => (typeof to === 'string' && !to.includes('#') ? schemas + escape(to) : to)),
    ...(Array.isArray(object.security) ? object.security : [])
      .flatMap((entry) => (isObject(entry) ? Object.keys(entry) : []))
      .map((name) => schemes + escape(name)),
  ].filter((edge) => typeof edge === 'string' && edge.startsWith('#/'));
}

/** References, mappings, security requirements and links that lead nowhere. */
export function brokenReferences(document) {
  const broken = new Set();
  const ids = new Set();
  const linked = [];
  eachObject(document, (object) => {
    for (const edge of edgesOf(document, object)) if (lookUp(document, edge) === undefined) broken.add(edge);
    if (object.responses) ids.add(object.operationId);
    if (object.description !== undefined && isObject(object.links)) linked.push(...Object.values(object.links));
  });
  for (const link of [...linked, ...Object.values(document.components?.links ?? {})]) {
    if (typeof link?.operationId === 'string' && !ids.has(link.operationId))
      broken.add(`operationId ${link.operationId}`);
  }
  return [...broken];
}

/** Pointers that are written as bare strings in an object's extensions. */
function pointersIn(object) {
  const strings = (value) => (isObject(value) ? Object.values(value).flatMap(strings) : [value]);
  const values = Object.entries(object).flatMap(([key, value]) => (key.startsWith('x-') ? strings(value) : []));
  return values.filter((value) => typeof value === 'string' && value.startsWith('#/'));
}

/** Components that nothing leads to from outside the component sections. */
export function orphans(document) {
  const sections = document.swagger
    ? ['definitions', 'parameters', 'responses', 'securityDefinitions'].map((name) => [[name], document[name]])
    : Object.entries(document.components ?? {}).flatMap(([name, section]) =>
        name.startsWith('x-') ? [] : [[['components', name], section]],
      );
  const unreached = new Map(
    sections.flatMap(([keys, section]) =>
      Object.entries(section ?? {}).map(([name, value]) => [[...keys, name].join('\n'), value]),
    ),
  );
  const nameOf = (reference) =>
    keysOf(reference)
      .slice(0, document.swagger ? 2 : 3)
      .join('\n');
  const children = new Map();
  for (const [name, schema] of unreached) {
    const bases = (one) =>
      isObject(one) ? [one.$ref, ...(Array.isArray(one.allOf) ? one.allOf : []).flatMap(bases)] : [];
    for (const base of bases(schema))
      if (typeof base === 'string') children.set(nameOf(base), [...(children.get(nameOf(base)) ?? []), name]);
  }

  // A child inherits its base's discriminator.
  const hasDiscriminator = (value) =>
    [value, ...(Array.isArray(value?.allOf) ? value.allOf : [])].some((part) => part?.discriminator);
  const polymorphic = new Set([...unreached].flatMap(([name, value]) => (hasDiscriminator(value) ? name : [])));
  for (const name of polymorphic) for (const child of children.get(name) ?? []) polymorphic.add(child);

  const skipped = new Set(sections.map(([, section]) => section));
  const withoutSections = (object) =>
    Object.values(object ?? {}).filter((value) => !skipped.has(value) && value !== document.components);
  const queue = [
    { security: document.security },
    ...withoutSections(document),
    ...withoutSections(document.components),
  ];
  const reach = (name) => {
    if (!unreached.has(name)) return;
    const value = unreached.get(name);
    unreached.delete(name);
    queue.push(value);
    if (!polymorphic.has(name)) return;
    const family = new Set([name]);
    for (const member of family) for (const child of children.get(member) ?? []) family.add(child);
    family.forEach(reach);
  };
  for (const value of queue)
    eachObject(value, (object) => [...edgesOf(document, object), ...pointersIn(object)].map(nameOf).forEach(reach));
  return [...unreached.keys()].map((name) => name.replaceAll('\n', '/'));
}

/** `[name, operation, path item]` for each operation under `paths`, where the name is `GET /path`. */
export function operationsOf(document) {
  return Object.entries(document.paths ?? {}).flatMap(([path, written]) => {
    if (path.startsWith('x-') || !isObject(written)) return [];
    const item = typeof written.$ref === 'string' ? { ...lookUp(document, written.$ref), ...written } : written;
    return METHODS.filter((method) => isObject(item[method])).map((method) => [
      `${method.toUpperCase()} ${path}`,
      item[method],
      item,
    ]);
  });
}

/** The subtypes that an output lacks: children of a schema with a discriminator, own or inherited, that a response is. */
export function lostSubtypes(input, output) {
  const [before, after] = [input, output].map((document) => document.components?.schemas ?? {});
  const basesOf = (name) =>
    (before[name]?.allOf ?? []).flatMap((member) => (member?.$ref ? keysOf(member.$ref).slice(2, 3) : []));
  const inherits = (name, seen = new Set()) =>
    seen.size < seen.add(name).size &&
    (!!before[name]?.discriminator || basesOf(name).some((base) => inherits(base, seen)));
  const used = new Set();
  eachObject(
    output.paths,
    ({ schema }) => typeof schema?.$ref === 'string' && used.add(keysOf(schema.$ref).slice(2).join('/')),
  );
  return Object.keys(before).filter(
    (name) => !(name in after) && basesOf(name).some((base) => used.has(base) && inherits(base)),
  );
}
