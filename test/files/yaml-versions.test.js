// What we write is read as the same by the `yaml` package, as YAML 1.1 and as 1.2.
import fc from 'fast-check';
import { parseDocument, stringifyDocument } from 'openapi-sieve/files';
import { expect, test } from 'vitest';
import { parse } from 'yaml';
import { api } from '../support/documents.js';

function expectSame(strings) {
  const document = api({}, { 'x-values': strings, 'x-keys': Object.fromEntries(strings.map((key) => [key, 1])) });
  const text = stringifyDocument(document, 'yaml');
  for (const read of [parse(text, { version: '1.1' }), parse(text, { version: '1.2' }), parseDocument(text)])
    expect(read).toEqual(document);
  return text;
}

test('strings that look like numbers, dates or switches are quoted, and others are not', () => {
  expectSame([
    'E1',
    'e-5',
    '2001-1-1',
    '2001-1-1 1:2:3',
    '.',
    '._',
    '1_',
    '0b_',
    '0x_',
    '0o7',
    '1:2',
    '1:2.',
    'y',
    'N',
    '=',
    '<<',
    '~',
  ]);
  expect(expectSame(['E', 'v1', '1.2.3', 'E1x', '2001-1'])).not.toMatch(/- "/);
});

test('also any string that is made of their pieces', () => {
  const piece = fc.constantFrom(...'0179eE_.:+- xbotTZy=<', '2001-', '1-1', '.inf', 'nan', 'on', 'null');
  const strings = fc.array(piece, { maxLength: 6 }).map((pieces) => pieces.join(''));
  fc.assert(
    fc.property(fc.array(strings, { minLength: 30, maxLength: 30 }), (some) => void expectSame(some)),
    { seed: Number(process.env.SEED ?? 1), numRuns: 400 },
  );
});
