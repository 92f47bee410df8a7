// The law "checked": no marker, and no passage's comment, is in a result without a warning, whichever way it leaves.
import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { explain, split } from 'openapi-sieve';
import { createDocsHandler } from 'openapi-sieve/server';
import { describe, expect, test } from 'vitest';
import { documents, rules } from '../support/arbitraries.js';
import { cli, CLI, start } from '../support/command.js';
import { api, op } from '../support/documents.js';
import { folder } from '../support/folder.js';

const PASSAGE = '<!-- x-internal -->RUNBOOK<!-- /x-internal -->';
const TEXT = `For all.${PASSAGE}`;
const TRACE = /RUNBOOK|<!--/;

/** Gives each object that can have them some texts, and a passage to the strings whose key passes a test. */
function withPassages(value, takes, key) {
  if (typeof value === 'string') return takes(key) ? value + PASSAGE : value;
  if (typeof value !== 'object' || value === null) return value;
  if (Array.isArray(value)) return value.map((item) => withPassages(item, takes, key));
  const texts = {
    ...(value.responses && {
      summary: 'S',
      'x-codeSamples': [{ lang: 'sh', source: 'curl' }],
      'x-mint': { content: 'C' },
    }),
    ...(value.responses && { 'x-group': { name: 'all', title: 'G', description: 'D' } }),
    ...(typeof value.type === 'string' && { title: 'T', description: 'D', 'x-notes': ['N'] }),
  };
  const entries = Object.entries({ ...texts, ...value });
  return Object.fromEntries(entries.map(([name, inner]) => [name, withPassages(inner, takes, name)]));
}

const isText = (key) => /^(summary|description|title|source|content|x-notes)$/.test(key);
const isAnyString = (key) => !/^(openapi|swagger)$/.test(key);
const NAMED = { title: TEXT, description: TEXT };
const strictly = (work) => {
  try {
    return { text: JSON.stringify(work()), warned: false };
  } catch (error) {
    expect(error.code).toBe('strict');
    return { text: '', warned: error.warnings.some(({ code }) => code === 'misplaced-marker') };
  }
};

/** Each gives what leaves, and whether it has warned of a marker. */
const WAYS = {
  filter(input, given) {
    const { document, warnings } = explain(input, given);
    return { text: JSON.stringify(document), warned: warnings.some(({ code }) => code === 'misplaced-marker') };
  },
  split: (input, given) => ({
    text: JSON.stringify(split(input, { by: 'group' }, given)),
    warned: strictly(() => split(input, { by: 'group' }, { ...given, strict: true })).warned,
  }),
  async handler(document, given) {
    const errors = [];
    const options = { document, documents: { named: NAMED }, onWarning() {}, onError: (error) => errors.push(error) };
    const get = async (rules, path) =>
      (await createDocsHandler({ ...options, rules })(new Request(`http://localhost/docs/${path}`))).text();
    const text = (await get(given, 'named/openapi.json')) + (await get(given, 'documents.json'));
    await get({ ...given, strict: true }, 'named/openapi.json');
    return { text, warned: errors.some(({ warnings }) => warnings.some(({ code }) => code === 'misplaced-marker')) };
  },
};

describe.each(Object.keys(WAYS))('through %s', (way) => {
  const always = (takes, expectation) =>
    fc.assert(
      fc.asyncProperty(documents(), rules, async (input, given) => {
        expectation(await WAYS[way](withPassages(input, takes), given));
      }),
      { seed: Number(process.env.SEED ?? 1), numRuns: Number(process.env.RUNS ?? 40), endOnFailure: true },
    );

  test('a passage in a text is cut', () => always(isText, ({ text }) => expect(text).not.toMatch(TRACE)));

  test('a passage in any string is cut, or warned of', () =>
    always(isAnyString, ({ text, warned }) => expect(TRACE.test(text) && !warned).toBe(false)));
});

describe('through the command line', () => {
  const [input] = fc.sample(documents(), { seed: 3, numRuns: 1 });
  const project = (takes) =>
    folder({
      'api.json': withPassages({ ...input, paths: { ...input.paths, '/a': { get: op('a') } } }, takes),
      'openapi-sieve.config.json': {
        input: 'api.json',
        documents: { named: { ...NAMED, output: 'named.json' } },
        split: { by: 'group', outDir: '.' },
      },
    });

  test('build cuts the texts of the description, of the config and of a group', () => {
    const at = project(isText);
    expect(cli(['build'], { cwd: at() }).status).toBe(0);
    const infoOf = (name) => JSON.parse(readFileSync(at(name), 'utf8')).info;
    expect(infoOf('named.json')).toMatchObject({ title: 'For all.', description: 'For all.' });
    expect(infoOf('all.json')).toMatchObject({ title: 'G', description: 'D' });
    for (const name of ['named.json', 'all.json']) expect(readFileSync(at(name), 'utf8')).not.toMatch(TRACE);
  });

  test('build warns of the other strings', () => {
    expect(cli(['build'], { cwd: project(isAnyString)() }).stderr).toContain('[misplaced-marker]');
  });

  test('the preview cuts them too', async () => {
    const url = await start([CLI, 'serve', '--port', '0'], { cwd: project(isText)() });
    for (const path of ['named/openapi.json', 'all/openapi.json', 'documents.json']) {
      const response = await fetch(url + path);
      expect([response.status, await response.text()]).toEqual([200, expect.not.stringMatching(TRACE)]);
    }
  });
});

test("readers whom only a document's own description tells apart do not share a view", async () => {
  const docs = createDocsHandler({
    document: api({ '/a': { get: op('a') } }),
    documents: { named: { description: 'Hi.<!-- x-roles: admin --> Psst.<!-- /x-roles -->' } },
    authenticate: ({ headers }) => ({ roles: [headers.get('role')] }),
  });
  const descriptionFor = async (role) =>
    (await (await docs(new Request('http://localhost/docs/openapi.json', { headers: { role } }))).json()).info
      .description;
  expect([await descriptionFor('admin'), await descriptionFor('guest')]).toEqual(['Hi. Psst.', 'Hi.']);
});

test('with keepMarkers, a hidden passage that stays in a marker is warned of', () => {
  const input = api({ '/a': { get: op('a', { 'x-group': { name: 'a', description: TEXT } }) } });
  const codesFor = (given) => explain(input, { keepMarkers: true, ...given }).warnings.map(({ code }) => code);
  expect([codesFor({}), codesFor({ internal: true })]).toEqual([['misplaced-marker'], []]);
});
