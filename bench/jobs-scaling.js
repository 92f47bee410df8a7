// Ten times the input beside the input, on generated documents. Each job grows one thing and holds the others still.
import { filter } from '../dist/index.js';
import { allocatedBy, mb, ms, race, row, timed } from './lib/measure.js';

const times = (length, make) => Array.from({ length }, (_, i) => make(i));
const ref = (i) => ({ $ref: `#/components/schemas/S${i}` });

function generate({ operations = 1000, schemas = 100 }) {
  const operation = (i) => ({
    operationId: `op${i}`,
    tags: [`tag${i % 50}`],
    parameters: [{ name: 'page', in: 'query', schema: { type: 'integer' } }],
    responses: { 200: { description: 'OK', content: { 'application/json': { schema: ref(i % 100) } } } },
    ...(i % 10 === 9 && { 'x-internal': true }),
  });
  const schema = (i) => ({
    type: 'object',
    required: ['id', 'secret'],
    properties: {
      id: { type: 'string' },
      next: ref((i + 1) % schemas),
      secret: { type: 'string', 'x-internal': true },
    },
    example: { id: 'a', secret: 'b' },
  });
  return JSON.stringify({
    openapi: '3.0.3',
    info: { title: 'Generated', version: '1' },
    paths: Object.fromEntries(times(operations, (i) => [`/things${i}/{id}`, { get: operation(i) }])),
    components: { schemas: Object.fromEntries(times(schemas, (i) => [`S${i}`, schema(i)])) },
  });
}

const JOBS = {
  'operations (2,000 to 20,000)': (factor) => [generate({ operations: 2000 * factor }), {}],
  'schemas (2,000 to 20,000)': (factor) => [generate({ operations: 100, schemas: 2000 * factor }), {}],
  'masks (100 to 1,000)': (factor) => [
    generate({}),
    { exclude: times(100 * factor, (i) => (i % 2 ? `/things${i}/*` : `*.*p${i}`)) },
  ],
  'allow entries (1,000 to 10,000)': (factor) => [
    generate({ operations: 10_000 }),
    { viewer: { allow: times(1000 * factor, (i) => `GET /things${i}/{id}`) } },
  ],
};

export async function* scalingRows() {
  for (const [name, make] of Object.entries(JOBS)) {
    const [small, large] = [1, 10]
      .map(make)
      .map(([text, rules]) => ({ text, run: (document) => filter(document, rules) }));
    const [short, long] = await race(
      [small, large].map(
        ({ text, run }) =>
          async () =>
            (await timed(text, run)).ms,
      ),
    );
    yield row(`ten times the ${name}`, ms(long), 'ourselves', ms(short), long / short, ['≤', 12]);
    const [few, many] = [small, large].map(({ text, run }) => {
      const document = JSON.parse(text);
      return allocatedBy(() => run(document));
    });
    yield row('  memory allocated', mb(many), 'ourselves', mb(few), many / few, ['≤', 12]);
  }
}
