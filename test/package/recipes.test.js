// Runs each recipe of docs/recipes.md on a small description in the shape that it is for.
import { readFileSync } from 'node:fs';
import { readRules } from 'openapi-sieve/files';
import { expect, test } from 'vitest';
import { ROOT } from '../support/command.js';
import { sift } from '../support/checks.js';
import { api, object, ok, op, query, ref, text, withSchemas } from '../support/documents.js';
import { folder } from '../support/folder.js';

const RECIPES = Object.fromEntries(
  [...readFileSync(`${ROOT}docs/recipes.md`, 'utf8').matchAll(/^```\w+\n((?:#|\/\/) (\S+).*?)^```/gms)].map(
    ([, code, name]) => [name, code],
  ),
);

/** An operation, a parameter and a property with these fields, beside some without. */
const threeWith = (fields, kept) =>
  api({
    '/a': {
      get: op('a', {
        parameters: [query('p', kept), ...(fields ? [query('q', fields)] : [])],
        responses: ok(object({ id: text, ...(fields && { later: { ...text, ...fields } }) })),
      }),
      ...(fields && { put: op('b', fields) }),
    },
  });
const dated = (...dates) => ({
  responses: {
    200: {
      description: 'OK',
      content: Object.fromEntries(
        dates.map((date) => [`application/vnd.${date}+json`, { schema: text, 'x-xgen-version': date }]),
      ),
    },
  },
});
const added = [
  { propertyName: 'old', addedInVersion: '8.7' },
  { propertyName: 'later', addedInVersion: '8.10' },
];
const opensearch = threeWith(
  { 'x-distributions-excluded': ['amazon-managed'] },
  { 'x-distributions-excluded': ['amazon-serverless'] },
);
const order = { tags: ['Orders'], responses: ok(ref('Order')) };

const CASES = {
  'deprecated.yaml': [threeWith({ deprecated: true }), threeWith()],
  'opensearch.yaml': [api({ ...opensearch.paths, '/c': { get: op('c', { 'x-version-added': '2.10' }) } }), threeWith()],
  'camunda.mjs': [
    withSchemas({
      Job: object(
        { id: text, old: text, later: text },
        { required: ['later'], 'x-properties-added-in-version': added },
      ),
    }),
    withSchemas({ Job: object({ id: text, old: text }) }),
  ],
  'mongodb.mjs': [
    api({
      '/a': {
        get: op('a', {
          ...dated('2025-03-12', '2023-01-01', '2022-01-01', 'preview', '2024-01-01.upcoming'),
          requestBody: { content: { 'application/vnd.2023-01-01+json': {}, 'application/vnd.2025-03-12+json': {} } },
        }),
        put: op('later', dated('2025-03-12')),
        post: op('trial', { ...dated('2023-01-01'), 'x-xgen-hidden-env': { envs: 'qa,prod' } }),
        patch: op('previewOnly', dated('preview')),
      },
    }),
    api({
      '/a': {
        get: op('a', {
          requestBody: { content: { 'application/vnd.2023-01-01+json': {} } },
          responses: { 200: { description: 'OK', content: { 'application/vnd.2023-01-01+json': { schema: text } } } },
        }),
      },
    }),
  ],
  'elastic.yaml': [
    threeWith({ 'x-state': 'Technical preview; added in 9.1' }, { 'x-state': 'Generally available' }),
    threeWith(undefined, { 'x-state': 'Generally available' }),
  ],
  'slice.mjs': [
    api(
      {
        '/a': {
          get: op('listOrders', {
            ...order,
            'x-owner': 'shop',
            responses: {
              ...ok(ref('Order'), { examples: { one: { value: 'a' } } }),
              404: ok(ref('Problem'))[200],
              500: ok()[200],
            },
          }),
          put: op('getOrder', order),
          post: op('addOrder', order),
        },
      },
      { components: { schemas: { Order: text, Problem: text } } },
    ),
    api(
      { '/a': { get: op('listOrders', order), put: op('getOrder', order) } },
      { components: { schemas: { Order: text } } },
    ),
  ],
};

test.each(Object.keys(RECIPES))('%s', async (name) => {
  const [given, want] = CASES[name];
  const { document, warnings } = await sift(given, await readRules(folder(RECIPES)(name)));
  expect([document, warnings]).toEqual([want, []]);
});
