// Each tool's own way to do a job. `slice` keeps one tag; `hide` removes what is x-internal. Both sweep where the tool can.
// A tool is loaded when it is asked for, so that a process holds no code but its own.

const SECTIONS = ['schemas', 'parameters', 'examples', 'headers', 'requestBodies', 'responses'];

export const sliceDecorators = (tag) => ({ 'filter-in': { property: 'tags', value: [tag], applyTo: 'Operation' } });

export const WORKING_TREE = new URL('../../dist/index.js', import.meta.url).href;

export async function ours(rules, library = WORKING_TREE) {
  const { filter } = await import(library);
  return (document) => filter(document, rules);
}

export async function openapiFilter(options) {
  const { filter } = (await import('openapi-filter')).default;
  return (document) => filter(document, options);
}

export async function openapiFormat(filterSet) {
  const { openapiFilter } = (await import('openapi-format')).default;
  return async (document) =>
    (await openapiFilter(document, { filterSet: { ...filterSet, unusedComponents: SECTIONS } })).data;
}

export async function redocly(decorators) {
  const { bundle, createConfig, Source } = await import('@redocly/openapi-core');
  const config = await createConfig({ decorators });
  return async (parsed) => {
    const doc = { source: new Source('openapi.json', ''), parsed };
    return (await bundle({ doc, config, removeUnusedComponents: true })).bundle.parsed;
  };
}

export const slice = {
  'openapi-sieve': (tag, library) => ours({ include: [tag] }, library),
  async oas(tag) {
    const { OpenAPIReducer } = await import('oas/reducer');
    return (document) => OpenAPIReducer.init(document).byTag(tag).reduce();
  },
  'openapi-filter': (tag) => openapiFilter({ inverse: true, valid: true, checkTags: true, flags: [tag] }),
  'openapi-format': (tag) => openapiFormat({ inverseTags: [tag] }),
  Redocly: (tag) => redocly(sliceDecorators(tag)),
};

export const hide = {
  'openapi-sieve': (_, library) => ours({}, library),
  'openapi-filter': () => openapiFilter({}),
  'openapi-format': () => openapiFormat({ flags: ['x-internal'] }),
  Redocly: () => redocly({ 'remove-x-internal': 'on' }),
};

/** Each keeps the GET of one path. openapi-filter is not here, since it removes no unused components. */
export const oneOperation = {
  async oas(document, path) {
    const { OpenAPIReducer } = await import('oas/reducer');
    return OpenAPIReducer.init(document).byOperation(path, 'get').reduce();
  },
  'openapi-format': async (document, _, id) => (await openapiFormat({ inverseOperationIds: [id] }))(document),
  Redocly: async (document, _, id) =>
    (await redocly({ 'filter-in': { property: 'operationId', value: [id], applyTo: 'Operation' } }))(document),
};
