// Markers in text, and the lists of enum values that generators write.
import { explain, filter, split } from 'openapi-sieve';
import { describe, expect, test } from 'vitest';
import { codes, sift } from '../support/checks.js';
import { api, HIDDEN, object, ok, op, query, ref, text, withSchemas } from '../support/documents.js';

const described = (description) => api({ '/a': { get: op('a', { description }) } });
const admin = { viewer: { roles: ['admin'] } };
const passage = (marker, inner) => `<!-- ${marker} -->${inner}<!-- /${marker.split(':')[0]} -->`;

describe('a passage', () => {
  test.each([
    [`A${passage('x-internal', 'B')}C`, {}, 'AC'],
    [`A${passage('x-internal', 'B')}C`, { internal: true }, 'ABC'],
    [`A${passage('x-internal: false', 'B')}`, {}, 'AB'],
    [`A${passage('x-roles: support, admin', 'B')}`, admin, 'AB'],
    [`A${passage('x-roles: {"all": ["support", "admin"]}', 'B')}`, admin, 'A'],
    [`A${passage('x-version-added: 2', 'B')}`, { version: '1' }, 'A'],
    [`A${passage('x-roles: admin', `B${passage('x-roles: hr', 'C')}D`)}E`, admin, 'ABDE'],
    [`A${passage('x-roles: hr', `B${passage('x-roles: admin', 'C')}D`)}E`, admin, 'AE'],
    [`A${passage('x-staff', 'B')}`, { markers: { internal: 'x-staff' } }, 'A'],
    ['A\n<!-- x-internal -->\nB\n<!-- /x-internal -->\nC\n', {}, 'A\nC\n'],
    ['A\r\n  <!-- x-internal -->\r\nB\r\n  <!-- /x-internal -->\r\nC', { internal: true }, 'A\r\nB\r\nC'],
    [`\`\`\`\nA${passage('x-internal', 'B')}\n\`\`\``, {}, '```\nA\n```'],
    ['A <!-- a note --> B', {}, 'A <!-- a note --> B'],
    [`<!-- never ends ${passage('x-internal', 'B')}`, {}, '<!-- never ends '],
    [passage('x-internal', 'B'), {}, undefined],
    [`A${passage('x-internal', 'B')}`, { markers: false }, `A${passage('x-internal', 'B')}`],
    [`A${passage('x-internal', 'B')}`, { internal: true, keepMarkers: true }, `A${passage('x-internal', 'B')}`],
    ['A(-- ask Ann --) (--force)', { conventions: ['google'] }, 'A (--force)'],
    ['A(-- ask Ann --)', {}, 'A(-- ask Ann --)'],
  ])('%j with %j', async (given, rules, want) => {
    const result = await sift(described(given), rules);
    expect([result.document.paths['/a'].get.description, result.warnings]).toEqual([want, []]);
  });

  test.each([
    ['A<!-- x-internal -->B', 'A'],
    ['A<!-- x-roles: {oops -->B<!-- /x-roles -->C', 'AC'],
    ['A<!-- x-role: admin -->B<!-- /x-role -->', 'A<!-- x-role: admin -->B<!-- /x-role -->'],
  ])('%j warns', async (given, want) => {
    const { document, warnings } = await sift(described(given), admin);
    expect([document.paths['/a'].get.description, warnings[0]?.pointer]).toEqual([want, '/paths/~1a/get/description']);
  });

  test("a response's description is required, and an example is data", async () => {
    const secret = passage('x-internal', 'B');
    const example = { description: secret };
    const responses = { 200: { ...ok(object({ description: text }), { example })[200], description: secret } };
    const { document } = await sift(api({ '/a': { get: op('a', { summary: secret, responses }) } }));
    expect(document.paths['/a'].get).toEqual(op('a', { responses: { 200: { ...responses[200], description: '' } } }));
  });

  test('explain lists it, and the search for leftovers sees the text without it', () => {
    const mention = (description) => {
      const input = described(description);
      return explain({ ...input, paths: { ...input.paths, '/b': { get: op('wipeBikes', HIDDEN) } } });
    };
    const cut = mention(`A ${passage('x-internal', 'See wipeBikes.')}`);
    expect([codes(cut), codes(mention('See wipeBikes.'))]).toEqual([[], ['prose-mention']]);
    expect(cut.removed).toContainEqual(
      expect.objectContaining({ kind: 'passage', pointer: '/paths/~1a/get/description' }),
    );
  });

  test('split knows an audience that only a passage names', () => {
    const parts = split(described(`A${passage('x-audience: acme', 'B')}`), { by: 'audience', ungrouped: 'all' });
    expect(parts.map(({ name, document }) => [name, document.paths['/a'].get.description])).toEqual([['acme', 'AB']]);
  });

  test('very many of them do not exhaust the stack', () => {
    const many = `${'<!-- x-internal -->a'.repeat(200_000)}${'<!-- /x-internal -->'.repeat(200_000)}b`;
    expect(filter(described(many)).paths['/a'].get.description).toBe('b');
  });
});

describe('a list of enum values', () => {
  const plan = (description, more) => ({ enum: ['free', 'pro', 'staff'], description, ...more });
  const cut = async (schema, value = 'staff') =>
    (await sift(withSchemas({ Plan: schema }), { mark: [{ enumValues: `Plan.${value}` }] })).document.components.schemas
      .Plan;

  test.each([
    ['Plans:\n* `free` - Free\n* `staff` - Ours\n* `pro` - Paid', 'Plans:\n* `free` - Free\n* `pro` - Paid'],
    ['- free: A\n- pro: B\n- staff: C\n  and more', '- free: A\n- pro: B'],
    [' - free: A\n - staff: C\nand more\n - pro: B', ' - free: A\n - pro: B'],
    ['- free\n- staff\n\nAll are billed monthly.', '- free\n\nAll are billed monthly.'],
    ['| v | is |\n|---|---|\n| **staff** | C |\n| free | A |\n', '| v | is |\n|---|---|\n| free | A |\n'],
    ['<ul><li>free</li><li><code>staff</code>: C</li></ul>', '<ul><li>free</li></ul>'],
  ])('%j', async (given, want) => expect((await cut(plan(given))).description).toBe(want));

  test.each([
    ['has one value', '- staff: C\n- Other things'],
    ['only starts with the same letters', '- free\n- pro\n- staffing is up to you'],
    ['shares an entry with a visible value', '- free: A\n- staff, pro: B'],
  ])('a list that %s stays', async (_, given) => expect((await cut(plan(given))).description).toBe(given));

  test.each(['1 = Free\n2 = Staff\n12 = Pro', '- Free\n- Staff\n- Pro'])(
    'integers with names: %j',
    async (description) => {
      const schema = { enum: [1, 2, 12], 'x-enum-varnames': ['Free', 'Staff', 'Pro'], description };
      const want = {
        enum: [1, 12],
        'x-enum-varnames': ['Free', 'Pro'],
        description: description.replace(/\n.*Staff/, ''),
      };
      expect([await cut(schema, 2), await cut(schema, 'Staff')]).toEqual([want, want]);
    },
  );

  test('beside a reference to the enum', async () => {
    const parameters = [query('plan', { description: '- free\n- staff', schema: { items: ref('Plan') } })];
    const input = api(
      { '/a': { get: op('a', { parameters }) } },
      { components: { schemas: { Plan: plan('Plans.') } } },
    );
    const { document } = await sift(input, { mark: [{ enumValues: 'Plan.staff' }] });
    expect(document.paths['/a'].get.parameters[0].description).toBe('- free');
  });
});
