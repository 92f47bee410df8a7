// Hidden names as generators and code samples spell them.
import { describe, expect, test } from 'vitest';
import { sift } from '../support/checks.js';
import { api, HIDDEN, object, ok, op, query, ref, text } from '../support/documents.js';

const secret = { ...text, ...HIDDEN };
const Rider = object({ name: text, pinHash: secret, risk_score: secret, margin: secret });
const described = (fields, schemas = { Rider }) =>
  api(
    { '/a': { post: op('a', { responses: ok(ref(Object.keys(schemas)[0])), ...fields }) } },
    { components: { schemas } },
  );
const form = (name) => ({
  requestBody: { content: { 'multipart/form-data': { schema: object({ id: text, [name]: text }) } } },
});
const namesIn = async (...parameters) => (await sift(...parameters)).warnings.map(({ name }) => name);

describe.each([
  ['a parameter', (name) => ({ parameters: [query(name)] })],
  ['a form field', form],
])('%s', (_, fieldsFor) => {
  test.each([
    ['PinHash', ['pinHash']],
    ['pin_hash', ['pinHash']],
    ['rider.pinHash', ['pinHash']],
    ['rider[pinHash]', ['pinHash']],
    ['risk_score__gte', ['risk_score']],
    ['margin__lt', ['margin']],
    ['margin', []],
    ['spinHash', []],
    ['rider.name', []],
  ])('called %s repeats %j', async (name, want) => {
    expect(await namesIn(described(fieldsFor(name)))).toEqual(want);
  });

  test('goes when a mask names it letter for letter', async () => {
    const input = described(fieldsFor('Rider.PinHash'), { Rider: object({ name: text, pinHash: text }) });
    const { document, warnings } = await sift(input, { mark: [{ properties: 'Rider.PinHash' }] });
    expect([JSON.stringify(document), warnings]).toEqual([expect.not.stringMatching(/pinHash/i), []]);
  });

  test('is no trace of a name that a visible property has too', async () => {
    const schemas = { Page: object({ rider: ref('Rider'), pinHash: text }), Rider };
    expect(await namesIn(described(fieldsFor('rider.pinHash'), schemas))).toEqual([]);
  });
});

test.each([
  ["client.create({ id: '1', margin: 0.3 })", ['margin']],
  ['client.create({\n  margin: 0.3,\n})', ['margin']],
  ['client.create(id=1, margin=0.3)', ['margin']],
  ["curl /a -d 'margin=3'", ['margin']],
  ['curl /a -d margin=3', ['margin']],
  ["curl /a -H 'x-debug-token: 1'", ['x-debug-token']],
  ['<div margin="3">', []],
  ['// Mind the gap, margin: none', []],
])('the code sample %j holds %j', async (source, want) => {
  const parameters = [{ name: 'X-Debug-Token', in: 'header', schema: text, ...HIDDEN }];
  expect(await namesIn(described({ parameters, 'x-codeSamples': [{ lang: 'sh', source }] }))).toEqual(want);
});

const Kind = { ...text, enum: ['road', 'cargo', 'staff'], 'x-enum-visibility': { staff: HIDDEN } };

test.each([
  ['a dictionary that is spelled out', object({ road: text, cargo: text, staff: text }), ['staff']],
  ['an object with other keys', object({ road: text, staff: text, visitors: text }), []],
  ['descriptions beside a $ref', { allOf: [ref('Kind')], 'x-enumDescriptions': { road: 'R', staff: 'S' } }, ['staff']],
])('a hidden value of an enum, in %s', async (_, other, want) => {
  expect(await namesIn(described({}, { A: object({ kind: ref('Kind'), other }), Kind }))).toEqual(want);
});
