// Where examples, defaults and consts stand, and which schemas describe them.
import { isCollection } from '../openapi/json.js';
import type { Place } from '../openapi/place.js';
import type { Cleaner } from './cleaner.js';
import { describedBy, type Description } from './describer.js';
import { removeEnumValue } from './enums.js';
import type { Pass, Sample } from './pass.js';

const SINGLE = ['example', 'x-example', 'default', 'const'];
const SEVERAL = ['examples', 'x-examples'];

export function cleanSample(pass: Pass, cleaner: Cleaner, { holder, schemas }: Sample): void {
  for (const description of schemas ? [describedBy(schemas)] : descriptionsOf(pass, holder)) {
    const { fields } = holder;
    for (const key of SINGLE) {
      const data = fields[key] === undefined ? undefined : holder.enter(key, fields[key]);
      const reason = data && cleaner.clean(data, description);
      if (reason) cleaner.discard(data, reason, key.replace('x-', ''));
    }
    for (const key of SEVERAL) {
      for (const entry of holder.entries(key)) cleanEntry(pass, cleaner, entry, description);
    }
    if (!Array.isArray(fields.enum)) continue;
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
  for (const example of typed ? pass.source.chain(entry) : [entry]) {
    const values = ['value', 'dataValue'].flatMap((key) =>
      typed || !Array.isArray(entry.parent?.value) ? (example.child(key) ?? []) : [],
    );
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

function descriptionsOf({ source, visibility }: Pass, holder: Place): Description[] {
  if (holder.type.name === 'schema') return [describedBy([holder])];
  const schemasIn = (place: Place): Place[] =>
    source
      .chain(place)
      .flatMap((link) => [
        ...['schema', 'itemSchema'].flatMap((key) => link.child(key) ?? []),
        ...(link.type.name === 'response'
          ? []
          : link.entries('content').flatMap((mediaType) => mediaType.child('schema') ?? [])),
      ]);
  let schemas = schemasIn(holder);
  if (schemas.length === 0 && holder.parent?.type.name === 'content') {
    // A media type without a schema is, as a rule, another rendering of its neighbour's.
    schemas = holder.parent
      .children()
      .flatMap(schemasIn)
      .filter((schema) => !visibility.hidden(schema));
  }
  // In Swagger 2.0, a parameter or a header is its own schema.
  const own = holder.fields.enum !== undefined || holder.fields.items !== undefined ? [holder] : [];
  return [...own, ...schemas].map((schema) => describedBy([schema]));
}
