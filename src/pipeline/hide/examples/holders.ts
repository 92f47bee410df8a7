// Where examples, defaults and consts stand, and which schemas describe them.
import { isCollection, remember, valueText } from '../../../openapi/json.js';
import type { Place } from '../../../openapi/place.js';
import type { Source } from '../../../openapi/source.js';
import { ENUM, ITEMS, REFERENCE, SAMPLE } from '../../../openapi/traits.js';
import type { Loss } from '../../terms.js';
import type { Sample } from '../relatives/relatives.js';
import type { Verdicts } from '../verdicts.js';
import type { Cleaner } from './cleaner.js';
import type { Position } from './schema-finder.js';

const SINGLE = new Set(['example', 'x-example', 'default', 'const']);

export class Holders {
  /** Values of enums that a relative hides. */
  readonly enumValues: Loss[] = [];
  /** For each shared example, the schemas that it has been cleaned beside. */
  private readonly seen = new Map<Place, Set<Place>>();
  private readonly seenInList = new Map<Place, Set<Place>>();

  constructor(
    private readonly source: Source,
    private readonly verdicts: Verdicts,
    private readonly cleaner: Cleaner,
  ) {}

  clean({ holder, schemas }: Sample): void {
    const { cleaner } = this;
    const { fields } = holder;
    for (const group of schemas ? [schemas] : this.schemasOf(holder).map((schema) => [schema])) {
      const position = cleaner.finder.positionOf(group);
      for (const key in fields) {
        if (key === 'examples' || key === 'x-examples') {
          for (const entry of holder.entries(key)) this.cleanEntry(entry, position);
        } else if (SINGLE.has(key)) {
          const place = holder.enter(key, fields[key]);
          const reason = cleaner.clean(place, position);
          if (reason) cleaner.discarded.push({ place, reason, kind: key.replace('x-', '') });
        }
      }
      // A schema's own markers deal with its enum. What is left is what its relatives hide.
      const related = schemas ?? fields.$ref ?? fields.allOf;
      if (Array.isArray(fields.enum) && (related || fields.enum.some(isCollection))) this.cleanEnum(holder, position);
    }
  }

  private cleanEnum(holder: Place, position: Position): void {
    const own = this.verdicts.hiddenValues(holder);
    for (const place of holder.entries('enum')) {
      const reason = own?.has(valueText(place.value)) ? undefined : this.cleaner.clean(place, position);
      if (reason) this.enumValues.push({ place, reason });
    }
  }

  /** An entry of `examples` is an Example Object or a bare value, by its place. Authors mix the two up, so both are tried. */
  private cleanEntry(entry: Place, position: Position): void {
    const { cleaner } = this;
    if (this.verdicts.hidden(entry)) return;
    const typed = entry.type.name === 'example';
    for (const example of typed ? this.source.chain(entry) : [entry]) {
      if (example.isComponent && this.hasSeen(example, position)) continue;
      const wrapped = typed || !Array.isArray(entry.parent?.value);
      const values = wrapped
        ? [example.child('value'), example.child('dataValue')].filter((data) => data !== undefined)
        : [];
      const text = typed ? example.child('serializedValue') : undefined;
      const bare = !typed || (values.length === 0 && !text && !example.fields.$ref && !example.fields.externalValue);
      const reasons = [...(bare ? [example] : []), ...values].map((data) => cleaner.clean(data, position));
      const textReason = text && cleaner.clean(text, position);
      if (textReason && values.length > 0) cleaner.discarded.push({ place: text, reason: textReason, kind: 'example' });
      const reason = reasons.find(Boolean) ?? (values.length === 0 ? textReason : undefined);
      if (reason) cleaner.discarded.push({ place: example, reason, kind: 'example', collapses: example === entry });
    }
  }

  /** Many operations share an example and its schema, or a list of it. True for all but the first to ask. */
  private hasSeen(example: Place, { groups }: Position): boolean {
    const [schema, ...others] = groups[0] ?? [];
    const isList = schema?.has(ITEMS) && !schema.has(~(ITEMS | SAMPLE));
    const reference = isList ? schema?.child('items') : schema;
    const target = others.length === 0 && reference && !reference.has(~REFERENCE) && this.source.target(reference);
    if (!target) return false;
    const seen = remember(isList ? this.seenInList : this.seen, example, () => new Set<Place>());
    return seen.size === seen.add(target).size;
  }

  private schemasOf(holder: Place): Place[] {
    if (holder.type.name === 'schema') return [holder];
    let schemas = schemasIn(this.source, holder);
    if (schemas.length === 0 && holder.parent?.type.name === 'content') {
      // A media type without a schema is, as a rule, another rendering of its neighbour's.
      schemas = holder.parent
        .children()
        .flatMap((neighbour) => schemasIn(this.source, neighbour))
        .filter((schema) => !this.verdicts.hidden(schema));
    }
    // In Swagger 2.0, a parameter or a header is its own schema.
    return holder.has(ENUM | ITEMS) ? [holder, ...schemas] : schemas;
  }
}

/** The schemas of a parameter, a header, a media type, or a response in Swagger 2.0. */
export function schemasIn(source: Source, holder: Place): Place[] {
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
