// The names that are hidden at any depth under a schema, for searching text that cannot be walked.
import { isObject } from '../openapi/json.js';
import type { Place } from '../openapi/place.js';
import { basesOf, closure, isProperty } from '../openapi/schemas.js';
import { because, type Reason } from '../rules/judge.js';
import type { Pass } from './pass.js';
import type { Subtypes } from './subtypes.js';

const WORD = /[\p{L}\p{N}_]/u;

export class HiddenNames {
  private readonly bySchema = new Map<Place, Map<string, Reason>>();

  constructor(
    private readonly pass: Pass,
    private readonly subtypes: Subtypes,
  ) {}

  findIn(text: string, schemas: readonly Place[]): { name: string; reason: Reason } | undefined {
    // A form or a query writes `a[b]=1` as `a%5Bb%5D=1`, and JSON inside JSON has `\n` before a name.
    const plain = `${text} ${text.replace(/%[\da-f]{2}|\\[nrt]/gi, ' ')}`;
    for (const schema of schemas) {
      for (const [name, reason] of this.under(schema)) if (holdsWord(plain, name)) return { name, reason };
    }
    return undefined;
  }

  private under(schema: Place): Map<string, Reason> {
    const known = this.bySchema.get(schema);
    if (known) return known;
    const { source, visibility } = this.pass;
    const parts = closure([schema], (part) => {
      if (visibility.hidden(part)) return [];
      const inner = part.children().filter(({ type }) => !type.opaque && !type.swept);
      const subtypes = part.type.name === 'schema' && part.fields.discriminator ? this.subtypes.subtypesOf(part) : [];
      return [...inner, ...subtypes, source.target(part) ?? part];
    });
    const shown = new Set(
      [...parts].filter((part) => isProperty(part) && !visibility.hidden(part)).map(({ key }) => key),
    );
    const names = new Map<string, Reason>();
    for (const part of parts) {
      for (const [value, reason] of visibility.hiddenValues(part) ?? []) names.set(value, because(reason, part));
      const reason = visibility.hidden(part);
      if (!reason) continue;
      const members = isProperty(part) ? [] : [...closure([part], (one) => basesOf(source, one))];
      const inner = members.flatMap((member) => member.entries('properties')).filter(({ key }) => !shown.has(key));
      const named = [
        ...(isProperty(part) ? [part] : []),
        ...members.filter((one) => one.isComponent && visibility.hidden(one)),
        ...inner,
      ];
      for (const { key, fields } of named) {
        names.set(String(key), because(reason, part));
        if (isObject(fields.xml) && typeof fields.xml.name === 'string')
          names.set(fields.xml.name, because(reason, part));
      }
    }
    this.bySchema.set(schema, names);
    return names;
  }
}

function holdsWord(text: string, word: string): boolean {
  if (word === '') return false;
  for (let at = text.indexOf(word); at >= 0; at = text.indexOf(word, at + 1)) {
    if (!WORD.test(text.charAt(at - 1)) && !WORD.test(text.charAt(at + word.length))) return true;
  }
  return false;
}
