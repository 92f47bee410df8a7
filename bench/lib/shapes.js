// Generated documents that grow in one way each. `make` gives the arguments of the call.

const times = (length, make) => Array.from({ length }, (_, i) => make(i));
const keyed = (length, make) => Object.fromEntries(times(length, make));
const ref = (i) => ({ $ref: `#/components/schemas/S${i}` });
const text = { type: 'string' };
const HIDDEN = { 'x-internal': true };
const secret = { ...text, ...HIDDEN };
const everyTenth = (i) => i % 10 === 9 && HIDDEN;
const get = (schema, more, media) => ({
  get: { responses: { 200: { description: 'OK', content: { 'application/json': { schema, ...media } } } }, ...more },
});
const api = (paths, length, schema, more) => ({
  openapi: '3.0.3',
  info: { title: 'Generated', version: '1' },
  paths,
  components: { schemas: keyed(length, (i) => [`S${i}`, schema(i)]) },
  ...more,
});

function ordinary({ operations = 1000, schemas = 100 }) {
  const fields = (i) => ({
    operationId: `op${i}`,
    tags: [`tag${i % 50}`],
    parameters: [{ name: 'page', in: 'query', schema: { type: 'integer' } }],
    ...everyTenth(i),
  });
  return api(
    keyed(operations, (i) => [`/things${i}/{id}`, get(ref(i % 100), fields(i))]),
    schemas,
    (i) => ({
      type: 'object',
      required: ['id', 'secret'],
      properties: { id: text, next: ref((i + 1) % schemas), secret },
      example: { id: 'a', secret: 'b' },
    }),
  );
}

/** A union with one example for each member, of which every tenth is hidden. */
const union = (member, value, more) => (n) => {
  const examples = keyed(n, (i) => [`e${i}`, { value: value(i) }]);
  const paths = { '/a': get({ oneOf: times(n, ref), ...more }, {}, { examples }) };
  return [api(paths, n, (i) => ({ type: 'object', ...member(i), ...everyTenth(i) }))];
};

const inText = (example) => (n) => [
  api(
    keyed(n, (i) => [`/p${i}`, get(ref(i), {}, { example: example(i) })]),
    n,
    (i) => ({
      properties: { a: text, next: ref((i + 1) % n), [`secret${i}`]: secret },
    }),
  ),
];

/** Half of the operations are hidden, and each of the others mentions one. */
const mentioning = (mention) => (n) => {
  const fields = (i) => ({ operationId: `admin/list-${i}`, ...(i % 2 ? HIDDEN : { description: mention(i + 1) }) });
  return [
    api(
      keyed(n, (i) => [`/admin/{org}/things${i}`, get(text, fields(i))]),
      0,
    ),
  ];
};

const tagged = (more) => (n) => {
  const paths = keyed(n, (i) => [`/p${i}`, get(ref(i), { tags: [`t${i}`] })]);
  const tags = times(n, (i) => ({ name: `t${i}` }));
  return [api(paths, n, () => ({ properties: { a: text, secret } }), { tags, ...more(n) }), { by: 'tag' }];
};

export const SHAPES = {
  operations: { size: 2000, make: (operations) => [ordinary({ operations })] },
  schemas: { size: 2000, make: (schemas) => [ordinary({ operations: 100, schemas })] },
  masks: {
    size: 100,
    make: (n) => [ordinary({}), { exclude: times(n, (i) => (i % 2 ? `/things${i}/*` : `*.*p${i}`)) }],
  },
  'allow entries': {
    size: 1000,
    make: (n) => [ordinary({ operations: 10_000 }), { viewer: { allow: times(n, (i) => `GET /things${i}/{id}`) } }],
  },
  'examples in strings': { size: 500, make: inText((i) => `{"a": "x${i}"}`) },
  'strings with a hidden name': { size: 500, make: inText((i) => `{"secret${i}": "x"}`) },
  'members of a tagged oneOf': {
    size: 500,
    make: union(
      (i) => ({ required: ['kind'], properties: { kind: { enum: [`k${i}`] }, [`p${i}`]: text } }),
      (i) => ({ kind: `k${i}`, [`p${i}`]: 'a' }),
    ),
  },
  'members of an open oneOf': {
    size: 500,
    make: union(
      (i) => ({ properties: { id: text, [`p${i}`]: text } }),
      (i) => ({ id: 'a', [`p${i}`]: 'a' }),
    ),
  },
  'subtypes of a discriminator': {
    size: 500,
    make: union(
      (i) => ({ properties: { kind: text, [`p${i}`]: text } }),
      (i) => ({ kind: `S${i}`, [`p${i}`]: 'a' }),
      { discriminator: { propertyName: 'kind' } },
    ),
  },
  'subtypes that their parent lists': {
    size: 50,
    make: (n) => {
      const parent = {
        required: ['kind'],
        properties: { kind: text, secret },
        discriminator: { propertyName: 'kind' },
      };
      const child = (i) => ({
        allOf: [ref(n), { properties: { [`p${i}`]: text } }],
        example: { kind: `S${i}`, secret: 'a' },
      });
      return [api({ '/a': get(ref(n)) }, n + 1, (i) => (i < n ? child(i) : { ...parent, oneOf: times(n, ref) }))];
    },
  },
  'links of an allOf chain': {
    size: 500,
    make: (n) => [
      api({ '/a': get(ref(n - 1)) }, n, (i) => ({
        allOf: [...(i ? [ref(i - 1)] : []), { properties: { [`p${i}`]: text, [`secret${i}`]: secret } }],
        required: [`secret${i}`],
        example: { p0: 'a', [`p${i}`]: 'a', [`secret${i}`]: 'b' },
      })),
    ],
  },
  'values of an enum': {
    size: 2000,
    make: (n) => [
      api({ '/a': get(ref(0)) }, 1, () => ({
        enum: times(n, (i) => `v${i}`),
        'x-enum-varnames': times(n, (i) => `V${i}`),
        'x-enum-visibility': keyed(n / 2, (i) => [`v${2 * i}`, HIDDEN]),
      })),
    ],
  },
  tags: { call: 'split', size: 300, make: tagged(() => ({})) },
  'tags in groups': {
    call: 'split',
    size: 300,
    make: tagged((n) => ({
      'x-tagGroups': times(n / 10, (group) => ({ name: `g${group}`, tags: times(10, (i) => `t${group * 10 + i}`) })),
    })),
  },
  'paths that start alike': { call: 'explain', size: 1000, make: mentioning((i) => `See /admin/acme/things${i}.`) },
  'operationIds that start alike': { call: 'explain', size: 1000, make: mentioning((i) => `See admin/list-${i}.`) },
};
