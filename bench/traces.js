// What each tool leaves of a hidden property, schema and operation: the table in docs/comparison.md.
import { hide } from './lib/peers.js';

const hidden = { 'x-internal': true };
const ref = (name) => ({ $ref: `#/components/schemas/${name}` });
const returning = (name, more) => ({
  200: { description: 'OK', content: { 'application/json': { schema: ref(name) } }, ...more },
});

const described = () => ({
  openapi: '3.0.3',
  info: { title: 'Shop', version: '1' },
  tags: [{ name: 'Audit' }],
  paths: {
    '/pets': { get: { responses: returning('Pet', { links: { audit: { operationId: 'readAudit' } } }) } },
    '/audit': { get: { ...hidden, operationId: 'readAudit', tags: ['Audit'], responses: returning('Entry') } },
  },
  components: {
    schemas: {
      Pet: {
        oneOf: [ref('Cat'), ref('Dragon')],
        discriminator: { propertyName: 'kind', mapping: { cat: ref('Cat').$ref, dragon: ref('Dragon').$ref } },
      },
      Cat: {
        required: ['kind', 'cost'],
        properties: { kind: { type: 'string' }, cost: { ...hidden, type: 'number' } },
        example: { kind: 'cat', cost: 9 },
      },
      Dragon: { ...hidden, type: 'object' },
      Entry: { type: 'object' },
    },
  },
});

const TRACES = {
  'the property': ({ components }) => components.schemas.Cat.properties.cost,
  'its required entry': ({ components }) => components.schemas.Cat.required.includes('cost'),
  'its key in an example': ({ components }) => components.schemas.Cat.example.cost,
  "a schema's mapping entry": ({ components }) => components.schemas.Pet.discriminator.mapping.dragon,
  "an operation's empty path": ({ paths }) => paths['/audit'],
  'a link to it': ({ paths }) => paths['/pets'].get.responses[200].links?.audit,
  'its tag': ({ tags }) => tags?.length,
  'the schema that only it used': ({ components }) => components.schemas.Entry,
};

const table = {};
for (const [tool, load] of Object.entries(hide)) {
  const output = await (await load())(described());
  for (const [trace, isLeft] of Object.entries(TRACES)) (table[trace] ??= {})[tool] = isLeft(output) ? 'stays' : 'goes';
}
console.table(table);
