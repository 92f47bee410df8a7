// Hidden names in the names of visible parts, as generators repeat them.
//
// - An object is flattened into parameters or form fields: `PinHash`, `rider.pinHash`, `rider[pinHash]`, `risk_score__gte`.
// - A dictionary whose keys are the values of an enum is spelled out as properties.
import { asList } from '../../openapi/json.js';
import { listedBy } from '../../openapi/schemas.js';
import type { HiddenNames, NameKind } from './hidden-names.js';
import type { Trail } from './result.js';
import { wordsOf } from './spelling.js';

export interface GeneratedName {
  readonly at: Trail;
  readonly kind: NameKind;
  /** The hidden name, as it is written where it is hidden. */
  readonly name: string;
}

const SEPARATOR = /[.[\]]|(?<=[^_])__/;
const FORM = /^(multipart\/|application\/x-www-form-urlencoded)/;

export class GeneratedNames {
  /** The names of the visible properties, apart from form fields. */
  private readonly properties = new Set<string>();
  private readonly fields: { text: string; at: Trail }[] = [];
  private readonly keys: GeneratedName[] = [];

  constructor(private readonly hidden: HiddenNames) {}

  /** Takes the name of a visible part. */
  note(text: string, at: Trail): void {
    if (!this.hidden.anyDeliberate) return;
    const isProperty = at.type.name === 'properties';
    const isParameter = at.type.name === 'parameter' && (at.holder.in === 'query' || at.holder.in === 'formData');
    if (isParameter || (isProperty && (isFormField(at) || SEPARATOR.test(text)))) this.fields.push({ text, at });
    else if (isProperty) this.properties.add(text);
    if (isProperty && this.isSpelledOutKey(text, at)) this.keys.push({ at, kind: 'enum value', name: text });
  }

  /** Ask once all names have been noted. */
  found(): GeneratedName[] {
    const visible = new Set(this.fields.length > 0 ? [...this.properties].map((name) => wordsOf(name).join(' ')) : []);
    const flattened = this.fields.flatMap(({ text, at }) => {
      const segments = text.split(SEPARATOR).filter(Boolean);
      return segments.flatMap((segment) => {
        const words = wordsOf(segment);
        const [name] = visible.has(words.join(' ')) ? [] : (this.hidden.propertyWith(words) ?? []);
        // A field that has the very name is visible under that name, like any other part.
        const isSure = segments.length > 1 || segment !== name;
        return name !== undefined && isSure ? { at, kind: 'property' as const, name } : [];
      });
    });
    return [...flattened, ...this.keys];
  }

  /** True for a hidden value of an enum among keys that are all values of that enum. */
  private isSpelledOutKey(text: string, { holder }: Trail): boolean {
    return this.hidden.named(text).some(({ kind, place }) => {
      const values = kind === 'enum value' ? (listedBy(place.fields) ?? asList(place.parent?.value)) : [];
      const keys = values.length > 1 ? Object.keys(holder) : [];
      return keys.length > 1 && keys.every((key) => values.includes(key));
    });
  }
}

/** The way to it is `content`, the media type, `schema`, `properties`. */
function isFormField({ up }: Trail): boolean {
  const mediaType = up?.up?.up;
  return mediaType?.type.name === 'content' && FORM.test(String(mediaType.key));
}
