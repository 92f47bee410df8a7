// Runs each recipe of docs/recipes.md on a small description in the shape that it is for.
import { readFileSync } from 'node:fs';
import { readRules } from 'openapi-sieve/files';
import { expect, test } from 'vitest';
import { parse } from 'yaml';
import { ROOT } from '../support/command.js';
import { sift } from '../support/checks.js';
import { api, object, ok, op, query, ref, text, withSchemas } from '../support/documents.js';
import { folder } from '../support/folder.js';

const PAGE = readFileSync(`${ROOT}docs/recipes.md`, 'utf8');
const RECIPES = {
  ...Object.fromEntries(
    [...PAGE.matchAll(/^```(?:yaml|js)\n((?:#|\/\/) (\S+).*?)^```/gms)].map(([, code, name]) => [name, code]),
  ),
  'mongodb.mjs': readFileSync(`${ROOT}examples/rules/mongodb.mjs`, 'utf8'),
};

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

const TWINS = ['Bike', 'BikeRequest', 'PatchedBikeRequest'];
const bike = (secret) => object({ id: text, ...(secret && { [secret]: text }) });
const withBikes = (names, schema, fields, paths) =>
  api(
    {
      '/bikes': { get: op('list', { ...fields, responses: ok({ anyOf: names.map((name) => ref(name)) }) }) },
      ...paths,
    },
    { components: { schemas: Object.fromEntries(names.map((name) => [name, structuredClone(schema)])) } },
  );
const swashbuckle = (mediaTypes, isWhole) =>
  api(
    {
      '/riders': {
        post: op('add', {
          security: [{ key: ['Customer'] }],
          parameters: [query('Rider.Name'), ...(isWhole ? [query('Rider.PinHash')] : [])],
          requestBody: { content: Object.fromEntries(mediaTypes.map((name) => [name, { schema: text }])) },
        }),
        ...(isWhole && { delete: op('purge', { security: [{ key: ['Customer', 'Admin'] }] }) }),
      },
    },
    { openapi: '3.1.0', components: { securitySchemes: { key: { type: 'http', scheme: 'bearer' } } } },
  );
const springdoc = (input, schemas, paths) =>
  api(
    {
      '/bikes': {
        get: op('read', { responses: { 200: { description: 'OK', content: { '*/*': { schema: ref('Bike') } } } } }),
        put: op('write', { requestBody: { content: { 'application/json': { schema: ref(input) } } } }),
      },
      ...paths,
    },
    { components: { schemas } },
  );

const CASES = {
  'swashbuckle.yaml': [
    swashbuckle(['application/json', 'text/json', 'application/*+json', 'application/problem+json'], true),
    swashbuckle(['application/json', 'application/problem+json'], false),
  ],
  'springdoc.yaml': [
    springdoc('Bike', { Bike: bike('createdAt') }, { '/admin': { get: op('purge', { tags: ['admin-controller'] }) } }),
    springdoc('BikeUpdate', { Bike: bike('createdAt'), BikeUpdate: bike() }),
  ],
  'fastapi.yaml': [
    withBikes(
      ['Bike-Input', 'Bike-Output'],
      bike('risk_score'),
      { description: 'Reads a bike. Staff call /admin/purge.' },
      { '/admin/purge': { post: op('purge') } },
    ),
    withBikes(['Bike-Input', 'Bike-Output'], bike(), { description: 'Reads a bike.' }),
  ],
  'drf-spectacular.yaml': [
    withBikes(TWINS, bike('risk_score'), {
      parameters: ['page', 'risk_score', 'risk_score__gte'].map((name) => query(name)),
    }),
    withBikes(TWINS, bike(), { parameters: [query('page')] }),
  ],
  'grpc-gateway.yaml': [
    withBikes(
      ['v1Rider'],
      bike('pin_hash'),
      { summary: 'Finds riders.(-- Slow. --)', parameters: [query('rider.id'), query('rider.pin_hash')] },
      { '/v1/bikes:purge': { post: op('BikeService_PurgeBikes', { tags: ['BikeService'] }) } },
    ),
    withBikes(['v1Rider'], bike(), { summary: 'Finds riders.', parameters: [query('rider.id')] }),
  ],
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
  'slice.yaml': [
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
      { components: { schemas: { Order: object({ bike: ref('Bike') }), Bike: bike(), Problem: text } } },
    ),
    api(
      { '/a': { get: op('listOrders', order), put: op('getOrder', order) } },
      { components: { schemas: { Order: object({ bike: ref('Bike') }), Bike: { type: 'object' } } } },
    ),
  ],
};

test.each(Object.keys(RECIPES))('%s', async (name) => {
  const [given, want] = CASES[name];
  const { document, warnings } = await sift(given, await readRules(folder(RECIPES)(name)));
  expect([document, warnings]).toEqual([want, []]);
});

test('a value that differs by version has its old form in v1', async () => {
  const [, diff] = /^```diff\n#.*?\n(.*?)^```/ms.exec(PAGE);
  const { document } = await sift(withSchemas(parse(diff.replace(/^./gm, ''))), { version: 'v1' });
  expect(document.components.schemas.Order).toEqual({
    description: 'Totals are in cents.\nAn order.\n',
    properties: { total: { anyOf: [{ type: 'integer' }] } },
  });
});
