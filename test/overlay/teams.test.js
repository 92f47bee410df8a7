// Overlays as teams write them: ones that move parts, older habits, and mistakes that must not pass in silence.
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { cli } from '../support/command.js';
import { failure, mediaTypeOf } from '../support/checks.js';
import { api, HIDDEN, object, ok, op, query, ref, text, withSchemas } from '../support/documents.js';
import { folder } from '../support/folder.js';
import { apply, overlayOf, remove } from '../support/overlays.js';

const SCHEMAS = '$.components.schemas';
const A = "$.paths['/a']";

describe('a move is no removal', () => {
  const example = { id: 'i', name: 'n', kind: 'k', address: { city: 'c' }, pay: { card: 'c' } };
  const own = { name: text, kind: text, address: object({ city: text }), pay: object({ card: text, iban: text }) };
  const given = api(
    { '/a': { get: op('a', { parameters: [query('page'), query('q')], responses: ok(ref('User'), { example }) }) } },
    {
      components: {
        schemas: {
          Base: object({ id: text, kind: text }, { required: ['kind'] }),
          User: { allOf: [ref('Base'), object(own, { required: ['name'] })] },
        },
      },
    },
  );
  const OWN = `${SCHEMAS}.User.allOf[1].properties`;
  const MOVES = {
    'an inline schema to a component': [
      { target: SCHEMAS, update: { Address: {} } },
      { target: `${SCHEMAS}.Address`, copy: `${OWN}.address` },
      remove(`${OWN}.address.*`),
      { target: `${OWN}.address`, update: ref('Address') },
    ],
    'a property to its base': [{ target: `${SCHEMAS}.Base.properties`, update: { name: text } }, remove(`${OWN}.name`)],
    'a parameter to its path': [
      { target: A, update: { parameters: [query('page')] } },
      remove(`${A}.get.parameters[?@.name == 'page']`),
    ],
    'properties into a oneOf': [
      remove(`${OWN}.pay.properties`),
      {
        target: `${OWN}.pay`,
        update: { oneOf: ['card', 'iban'].map((key) => object({ [key]: text }, { required: [key] })) },
      },
    ],
    "a child's duplicate away": [remove(`${OWN}.kind`)],
  };

  test('an overlay that only restructures gives the same document with and without mending', () => {
    const check = (names) => {
      const actions = names.flatMap((name) => MOVES[name]);
      expect(apply(given, actions, { mend: true })).toEqual(apply(given, actions));
    };
    fc.assert(fc.property(fc.shuffledSubarray(Object.keys(MOVES), { minLength: 1 }), check), { numRuns: 200 });
  });

  test('a real removal beside the moves is still followed up', () => {
    const result = apply(given, [...Object.values(MOVES).flat(), remove(`${SCHEMAS}.Base.properties.id`)], {
      mend: true,
    });
    expect(mediaTypeOf(result).example).toEqual({ ...example, id: undefined });
  });
});

test('--no-mend, and mend: false in a config, leave the traces', () => {
  const files = {
    'api.json': withSchemas({ User: object({ id: text, bio: text }) }, { example: { id: 'i', bio: 'b' } }),
    'o.json': overlayOf([remove(`${SCHEMAS}.User.properties.bio`)]),
    'c.json': { input: 'api.json', overlays: [{ file: 'o.json', mend: false }], documents: { all: {} } },
  };
  const at = folder(files);
  const sieve = (args) => cli(args.split(' '), { cwd: at() }).stdout;
  const examples = ['', ' --no-mend'].map(
    (flag) => mediaTypeOf(JSON.parse(sieve(`api.json --overlay o.json${flag}`))).example,
  );
  expect(examples).toEqual([{ id: 'i' }, { id: 'i', bio: 'b' }]);
  expect(sieve('explain --config c.json --all')).not.toContain('bio');
});

describe('no silent harm', () => {
  const tagged = api(
    { '/a': { get: op('a', { tags: ['Staff'], parameters: [query('q', { schema: { type: ['string', 'null'] } })] }) } },
    { tags: [{ name: 'Staff', ...HIDDEN }] },
  );
  function warningsOf(actions, version) {
    const warnings = [];
    apply(tagged, actions, { version, onWarning: (warning) => warnings.push(warning) });
    return warnings;
  }
  const renameOnOperations = { target: `${A}.get.tags[0]`, update: 'Team' };

  test.each([
    ['a tag renamed on its operations', [renameOnOperations], ['meaning-changed']],
    ['a tag renamed on both sides', [renameOnOperations, { target: '$.tags[0].name', update: 'Team' }], []],
    ['a list inside tags', [{ target: `${A}.get.tags`, update: [['More']] }], ['invalid-update']],
    ['a type twice', [{ target: `${A}.get.parameters[0].schema`, update: { type: ['string'] } }], ['invalid-update']],
  ])('%s', (_, actions, want) => expect(warningsOf(actions).map(({ code }) => code)).toEqual(want));

  test('under 1.0, a list is added to a list item by item, and a plain value is replaced', () => {
    const actions = [
      { target: '$.tags', update: [{ name: 'New' }] },
      { target: '$.info.title', update: 'Shop' },
    ];
    const { tags, info } = apply(tagged, actions, { version: '1.0.0' });
    expect([tags, info.title]).toEqual([[...tagged.tags, { name: 'New' }], 'Shop']);
  });

  test.each([
    ['$.paths./pets/{id}.get', "$.paths['/pets/{id}'].get"],
    ["$.paths.['/a']", "$.paths['/a']"],
    ['$.paths.*[?(@.summary =~ /beta/)]', "$.paths.*[?(search(@.summary, 'beta'))]"],
    ['$.paths.*~', 'Name the keys'],
  ])('the older query %s is shown in the form of RFC 9535', async (target, advice) => {
    expect((await failure(() => apply(tagged, [remove(target)]))).message).toContain(advice);
  });

  test('copies that double a long string end at a limit', async () => {
    const doubling = Array.from({ length: 14 }, (_, i) => [
      { target: "$['x-a']", update: { [i]: {} } },
      { target: `$['x-a']['${i}']`, copy: "$['x-a']" },
    ]);
    const error = await failure(() => apply({ ...tagged, 'x-a': { long: 'a'.repeat(100_000) } }, doubling.flat()));
    expect([error.code, error.message]).toEqual(['limit-exceeded', expect.stringContaining('64 MB')]);
  });
});
