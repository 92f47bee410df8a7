// Where samples stand, and which schemas describe them. A sample is an example, a default or a const.
import type { PartKind } from '../kinds.js';
import { isCollection, remember } from './json.js';
import { keywordIn, KEYWORDS } from './json-schema/keywords.js';
import type { Place } from './place.js';
import type { Source } from './source.js';
import { BASES, ITEMS, REFERENCE, VALUES } from './traits.js';

export interface Sample {
  /** What goes if the sample cannot stay: the keyword, an entry of `examples`, or the Example Object behind its `$ref`. */
  readonly place: Place;
  /** What `explain` calls it. */
  readonly kind: PartKind;
  /** The entry of `examples` that leads to it. */
  readonly entry: Place | undefined;
  /** Its data. */
  readonly values: readonly Place[];
  /** An Example Object's `serializedValue`. */
  readonly text: Place | undefined;
}

/** A schema, a parameter, a header, a media type, a server variable, or a response in Swagger 2.0. */
export interface SampleHolder {
  readonly samples: readonly Sample[];
  /** Each of these describes the samples by itself. */
  readonly schemas: readonly Place[];
  /** For a media type without a schema, those of its neighbours. As a rule, it is another rendering of the same data. */
  readonly borrowed: readonly Place[];
  /** It has an `enum` whose values other schemas have a say in. */
  readonly hasDescribedEnum: boolean;
}

const NONE: readonly Place[] = [];

export class Samples {
  private readonly holders = new Map<Place, SampleHolder>();

  constructor(private readonly source: Source) {}

  in(holder: Place): SampleHolder {
    return remember(this.holders, holder, this.read);
  }

  private readonly read = (holder: Place): SampleHolder => {
    const { type, fields, parent } = holder;
    const written = type.name === 'schema' ? NONE : schemasIn(this.source, holder);
    // In Swagger 2.0, a parameter or a header is its own schema.
    const isSchema = type.name === 'schema' || holder.has(VALUES | ITEMS);
    const borrows = written.length === 0 && parent?.type.name === 'content';
    const values = keywordIn(fields, 'enum');
    return {
      samples: this.samplesIn(holder),
      schemas: isSchema ? [holder, ...written] : written,
      borrowed: borrows ? parent.children().flatMap((neighbour) => schemasIn(this.source, neighbour)) : NONE,
      hasDescribedEnum: Array.isArray(values) && (holder.has(REFERENCE | BASES) || values.some(isCollection)),
    };
  };

  private samplesIn(holder: Place): Sample[] {
    const samples: Sample[] = [];
    for (const key in holder.fields) {
      const keyword = KEYWORDS.get(key);
      if (keyword?.role !== 'sample' && keyword?.name !== 'const') continue;
      if (keyword.holds === 'dataEntries') {
        for (const entry of holder.entries(key)) this.addSamplesAt(entry, samples);
      } else {
        const place = holder.enter(key, holder.fields[key]);
        samples.push({ place, kind: keyword.name as PartKind, entry: undefined, values: [place], text: undefined });
      }
    }
    return samples;
  }

  /** An entry of `examples` is an Example Object or a bare value, by its place. Authors mix the two up, so both are tried. */
  private addSamplesAt(entry: Place, samples: Sample[]): void {
    if (entry.type.name !== 'example') {
      // Redoc's `x-examples` go by media type, and then by name.
      const named = String(entry.key).includes('/') ? entry.children() : NONE;
      if (named.length > 0 && named.every(({ fields }) => fields.value !== undefined))
        return named.forEach((one) => this.addSamplesAt(one, samples));
      const inner = Array.isArray(entry.parent?.value) ? NONE : dataOf(entry).values;
      samples.push({ place: entry, kind: 'example', entry, values: [entry, ...inner], text: undefined });
      return;
    }
    for (const place of this.source.chain(entry)) {
      const { values, text, isElsewhere } = dataOf(place);
      const hasData = values.length > 0 || text !== undefined;
      if (hasData || !isElsewhere)
        samples.push({ place, kind: 'example', entry, values: hasData ? values : [place], text });
    }
  }
}

/** What an Example Object holds. */
function dataOf(example: Place): Pick<Sample, 'values' | 'text'> & { isElsewhere: boolean } {
  const { fields } = example;
  const values: Place[] = [];
  let text: Place | undefined;
  let isElsewhere = false;
  for (const key in fields) {
    const value = fields[key];
    if (value === undefined) continue;
    if (key === 'value' || key === 'dataValue') values.push(example.enter(key, value));
    else if (key === 'serializedValue') text = example.enter(key, value);
    else if (key === '$ref' || key === 'externalValue') isElsewhere = true;
  }
  return { values, text, isElsewhere };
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
