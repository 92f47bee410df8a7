// Where examples, defaults and consts stand, and which schemas describe them.
import { isCollection } from '../openapi/json.js';
import type { Place } from '../openapi/place.js';
import type { Source } from '../openapi/source.js';
import { ENUM, ITEMS } from '../openapi/traits.js';
import type { Cleaner } from './cleaner.js';
import { describedBy, type Description } from './description.js';
import { removeEnumValue } from './enums.js';
import type { Pass, Sample } from './pass.js';

const SINGLE = new Set(['example', 'x-example', 'default', 'const']);

export function cleanSample(pass: Pass, cleaner: Cleaner, { holder, schemas }: Sample): void {
  for (const description of schemas ? [describedBy(schemas)] : descriptionsOf(pass, holder)) {
    const { fields } = holder;
    for (const key in fields) {
      if (key === 'examples' || key === 'x-examples') {
        for (const entry of holder.entries(key)) cleanEntry(pass, cleaner, entry, description);
      } else if (SINGLE.has(key)) {
        const data = holder.enter(key, fields[key]);
        const reason = cleaner.clean(data, description);
        if (reason) cleaner.discard(data, reason, key.replace('x-', ''));
      }
    }
    if (!holder.has(ENUM) || !Array.isArray(fields.enum)) continue;
    // A schema's own markers have been applied to its enum. What is left is what its relatives hide.
    const related = schemas ?? fields.$ref ?? fields.allOf;
    if (!related && !fields.enum.some(isCollection)) continue;
    for (const entry of holder.entries('enum')) {
      const reason = pass.edits.isRemoved(entry) ? undefined : cleaner.clean(entry, description);
      if (reason) removeEnumValue(pass, holder, entry, reason);
    }
  }
}

/** An entry of `examples` is an Example Object or a bare value, by its place. Authors mix the two up, so both are tried. */
function cleanEntry(pass: Pass, cleaner: Cleaner, entry: Place, description: Description): void {
  if (pass.visibility.hidden(entry)) return;
  const typed = entry.type.name === 'example';
  const chain = typed ? pass.source.chain(entry) : [entry];
  // The walker may only have skimmed this reference, and it has to go if its target does.
  if (chain[1] && !pass.visited.get(entry) && chain[1].isComponent)
    pass.exampleUses.push({ holder: entry, key: '$ref', target: chain[1] });
  for (const example of chain) {
    if (example.isComponent && cleaner.hasSeen(example, description)) continue;
    const wrapped = typed || !Array.isArray(entry.parent?.value);
    const values = wrapped
      ? [example.child('value'), example.child('dataValue')].filter((data) => data !== undefined)
      : [];
    const text = typed ? example.child('serializedValue') : undefined;
    const bare = !typed || (values.length === 0 && !text && !example.fields.$ref && !example.fields.externalValue);
    const reasons = [...(bare ? [example] : []), ...values].map((data) => cleaner.clean(data, description));
    const reason = reasons.find(Boolean);
    const textReason = text && cleaner.clean(text, description);
    if (textReason && values.length > 0) cleaner.discard(text, textReason, 'example');
    const lost = reason ?? (values.length === 0 ? textReason : undefined);
    if (!lost) continue;
    cleaner.discard(example, lost, 'example');
    pass.edits.collapseWhenEmpty(entry.parent!);
  }
}

function schemasIn(source: Source, holder: Place): Place[] {
  const schemas: Place[] = [];
  for (const link of source.chain(holder)) {
    for (const key in link.fields) {
      if (key === 'schema' || key === 'itemSchema') schemas.push(link.enter(key, link.fields[key]));
      if (key !== 'content' || (link.type.name !== 'parameter' && link.type.name !== 'header')) continue;
      for (const mediaType of link.entries(key))
        if (mediaType.type.name === 'mediaType') schemas.push(...schemasIn(source, mediaType));
    }
  }
  return schemas;
}

function descriptionsOf({ source, visibility }: Pass, holder: Place): Description[] {
  if (holder.type.name === 'schema') return [describedBy([holder])];
  let schemas = schemasIn(source, holder);
  if (schemas.length === 0 && holder.parent?.type.name === 'content') {
    // A media type without a schema is, as a rule, another rendering of its neighbour's.
    schemas = holder.parent
      .children()
      .flatMap((neighbour) => schemasIn(source, neighbour))
      .filter((schema) => !visibility.hidden(schema));
  }
  // In Swagger 2.0, a parameter or a header is its own schema.
  const own = holder.has(ENUM | ITEMS) ? [holder] : [];
  return [...own, ...schemas].map((schema) => describedBy([schema]));
}
