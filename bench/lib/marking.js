// The inputs of the main job: every nth operation, and every nth property of the schema components, is hidden.
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { METHODS, read, WHOLE } from './inputs.js';

/** How many kinds of reader share the marked parts among them. */
export const READERS = 12;

const everyNth = (list, nth, shift) => list.filter((_, index) => (index + shift) % nth === nth - 1);

/** The operations and the properties to hide, each with the mask that names it. */
function partsToHide(document, nth, shift = 0) {
  const operations = Object.entries(document.paths).flatMap(([path, item]) =>
    METHODS.filter((method) => item[method]).map((method) => ({ part: item[method], mask: { method, path } })),
  );
  const properties = Object.entries(document.components.schemas).flatMap(([owner, schema]) =>
    [schema, ...(schema.allOf ?? [])]
      .flatMap((member) => Object.entries(member.properties ?? {}))
      .map(([name, part]) => ({ part, mask: `${owner}.${name}` })),
  );
  return { operations: everyNth(operations, nth, shift), properties: everyNth(properties, nth, shift) };
}

function marked(text, nth, markerFor, shift) {
  const document = JSON.parse(text);
  for (const parts of Object.values(partsToHide(document, nth, shift)))
    parts.forEach(({ part }, index) => Object.assign(part, markerFor(index)));
  return JSON.stringify(document);
}

/** The description as JSON, with `x-internal` on those parts. */
export const withInternalParts = (text, nth, shift) => marked(text, nth, () => ({ 'x-internal': true }), shift);

/** The same, but each part is for one of the audiences `reader0` to `reader11`. */
export const withAudiences = (text, nth) =>
  marked(text, nth, (index) => ({ 'x-audience': `reader${index % READERS}` }));

/** The rules that hide those parts in the description as it is. */
export function markRules(text, nth) {
  const { operations, properties } = partsToHide(JSON.parse(text), nth);
  const masks = (parts) => parts.map(({ mask }) => mask);
  return { mark: [{ operations: masks(operations), properties: masks(properties) }] };
}

/** Which parts are hidden matters as much as how many. Each shift picks others. */
const SHARES = {
  'a hundredth': { nth: 100, shifts: [0, 25, 50, 75] },
  'a tenth': { nth: 10, shifts: [0, 1, 2, 3, 4, 5, 6, 7, 8, 9] },
};

/** Each description and share, as jobs for contestants. Its files last until the next is asked for. `ONLY` picks some. */
export function* hidingJobs() {
  const folder = mkdtempSync(join(tmpdir(), 'openapi-sieve-bench-'));
  const saved = (name, text) => {
    writeFileSync(join(folder, name), text);
    return join(folder, name);
  };
  try {
    for (const [share, { nth, shifts }] of Object.entries(SHARES)) {
      for (const [description, file] of Object.entries(WHOLE)) {
        const name = `${description}, ${share} hidden`;
        if (!name.includes(process.env.ONLY ?? '')) continue;
        const text = read(file);
        yield {
          name,
          internal: { file: saved('internal.json', withInternalParts(text, nth)) },
          shifts,
          shifted: (shift) => ({ file: saved('pick.json', withInternalParts(text, nth, shift)) }),
          byAudience: { file: saved('audiences.json', withAudiences(text, nth)) },
          byMark: { file, rules: saved('rules.json', JSON.stringify(markRules(text, nth))) },
        };
      }
    }
  } finally {
    rmSync(folder, { recursive: true });
  }
}
