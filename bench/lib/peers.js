// Each tool's own way to do a job. `slice` keeps one tag; `hide` removes what is x-internal. Both sweep where the tool can.
import { bundle, createConfig, Source } from '@redocly/openapi-core';
import openapiFilter from 'openapi-filter';
import openapiFormat from 'openapi-format';
import { filter } from '../../dist/index.js';

const SECTIONS = ['schemas', 'parameters', 'examples', 'headers', 'requestBodies', 'responses'];

export const sliceDecorators = (tag) => ({ 'filter-in': { property: 'tags', value: [tag], applyTo: 'Operation' } });

async function redocly(decorators) {
  const config = await createConfig({ decorators });
  return async (parsed) => {
    const doc = { source: new Source('openapi.json', ''), parsed };
    return (await bundle({ doc, config, removeUnusedComponents: true })).bundle.parsed;
  };
}

const format = (filterSet) => async (document) =>
  (await openapiFormat.openapiFilter(document, { filterSet: { ...filterSet, unusedComponents: SECTIONS } })).data;

export const slice = async (tag) => ({
  'openapi-sieve': (document) => filter(document, { include: [tag] }),
  'openapi-filter': (document) =>
    openapiFilter.filter(document, { inverse: true, valid: true, checkTags: true, flags: [tag] }),
  'openapi-format': format({ inverseTags: [tag] }),
  Redocly: await redocly(sliceDecorators(tag)),
});

export const hide = async () => ({
  'openapi-sieve': (document) => filter(document),
  'openapi-filter': (document) => openapiFilter.filter(document, {}),
  'openapi-format': format({ flags: ['x-internal'] }),
  Redocly: await redocly({ 'remove-x-internal': 'on' }),
});
