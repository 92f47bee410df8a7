// Runs each row of docs/migrating.md with the real peer and with our rules, and prints where the results differ.
import { filter, listSurface } from '../dist/index.js';
import { applyOverlay } from '../dist/overlay.js';
import { openapiFilter, openapiFormat, redocly } from './lib/peers.js';

const ref = (name) => ({ $ref: `#/components/schemas/${name}` });
const content = () => ({ 'application/json': { schema: ref('User') }, 'application/xml': { schema: ref('User') } });
const operation = (operationId, tag, fields) => ({
  operationId,
  tags: [tag],
  responses: { 200: { description: 'OK', content: content() } },
  ...fields,
});

/** With `marker` on one operation and one property, and `onTag` on the tag `Admin`. */
const described = (marker = {}, onTag = {}) => ({
  openapi: '3.0.3',
  info: { title: 'Shop', version: '1' },
  tags: [{ name: 'Orders' }, { name: 'Admin', ...onTag }],
  paths: {
    '/orders': { get: operation('listOrders', 'Orders', marker) },
    '/users/{id}/keys': { get: operation('listKeys', 'Admin') },
    '/users/{id}': {
      get: operation('getUser', 'Admin'),
      put: operation('putUser', 'Admin', { requestBody: { content: content() } }),
      delete: operation('deleteUser', 'Admin'),
    },
  },
  components: {
    schemas: { User: { properties: { name: { type: 'string' }, salary: { type: 'number', ...marker } } } },
  },
});

const INTERNAL = { 'x-internal': true };
const PRIVATE = { 'x-private': true };
const OWNER = { 'x-owner': 'ops' };
const byTags = (value) => ({ property: 'tags', value, applyTo: 'Operation' });
const byAudience = { 'filter-in': { property: 'x-audience', value: ['partner'] } };

/** The peer, its settings, our rules, and the description. */
const ROWS = [
  [openapiFilter, {}, {}, described(INTERNAL)],
  [openapiFilter, { flags: ['x-private'] }, { markers: { internal: 'x-private' } }, described(PRIVATE)],
  [
    openapiFilter,
    { inverse: true, valid: true, flags: ['x-public'] },
    { optIn: true },
    described({ 'x-public': true }),
  ],
  [openapiFilter, { checkTags: true, flags: ['Admin'] }, { exclude: ['Admin'] }],
  [openapiFormat, { tags: ['Admin'] }, { exclude: ['Admin'] }],
  [openapiFormat, { inverseTags: ['Orders'] }, { include: ['Orders'] }],
  [
    openapiFormat,
    { operationIds: ['getUser'], methods: ['delete'] },
    { exclude: [{ operationId: 'getUser' }, { method: 'delete' }] },
  ],
  [openapiFormat, { operations: ['GET::/users/*'] }, { exclude: ['GET /users/**'] }],
  [openapiFormat, { flagValues: [OWNER] }, { mark: [{ when: OWNER }] }, described(OWNER)],
  [openapiFormat, { flags: ['x-private'] }, { mark: [{ when: { 'x-private': '*' } }] }, described(PRIVATE)],
  [openapiFormat, { responseContent: ['application/xml'] }, { mark: [{ mediaTypes: 'application/xml' }] }],
  [openapiFormat, { stripFlags: ['x-owner'] }, { strip: ['x-owner'] }, described(OWNER)],
  [redocly, { 'remove-x-internal': 'on' }, {}, described(INTERNAL)],
  [redocly, { 'remove-x-internal': 'on' }, {}, described({}, INTERNAL)],
  [redocly, { 'filter-in': byTags(['Orders']) }, { include: ['Orders'] }],
  [redocly, { 'filter-out': byTags(['Admin']) }, { exclude: ['Admin'] }],
  [redocly, { 'filter-out': { property: 'x-owner', value: ['ops'] } }, { mark: [{ when: OWNER }] }, described(OWNER)],
  [redocly, byAudience, { audiences: ['partner'] }, described({ 'x-audience': ['staff'] })],
  [redocly, byAudience, { audiences: ['partner'] }, described({}, { 'x-audience': ['staff'] })],
];

/** An operation stands for all its lines. */
function onlyIn(document, other) {
  const [own, theirs] = [document, other].map((one) => listSurface(one, { format: 2 }));
  const lines = own.filter((line) => !theirs.includes(line));
  return lines.filter((line) => !lines.some((start) => line.startsWith(`${start} `))).join(', ');
}

for (const [peer, settings, rules, document = described()] of ROWS) {
  const [theirs, ours] = [await (await peer(settings))(structuredClone(document)), filter(document, rules)];
  const [more, less] = [onlyIn(theirs, ours), onlyIn(ours, theirs)];
  const verdict = [more && `only they keep ${more}`, less && `only we keep ${less}`].filter(Boolean).join('; ');
  console.log(`${peer.name} ${JSON.stringify(settings)}\n    ${verdict || 'the same'}`);
}

const overridden = described({ summary: 'All orders', 'x-public-summary': 'Your orders' });
const actions = [{ target: "$.paths['/orders'].get", update: { summary: 'Your orders' } }];
const summaries = [
  (await openapiFilter({ overrides: ['x-public-'], strip: true }))(overridden),
  filter(applyOverlay(overridden, { overlay: '1.1.0', actions }), { strip: ['x-public-*'] }),
].map(({ paths }) => JSON.stringify(paths['/orders'].get));
console.log(
  `openapiFilter overrides, beside an overlay\n    ${summaries[0] === summaries[1] ? 'the same' : summaries.join(' ')}`,
);
