// Generators write an enum out again where they could refer to it. A value that is hidden in one stays in the others.
import { append, asList, remember, valueText } from '../../openapi/json.js';
import { keywordOf } from '../../openapi/json-schema/keywords.js';
import type { Plan } from '../mend/edits.js';
import { isDistinctive } from './spelling.js';

export class EnumCopies {
  /** For each hidden value, the enums that have lost it, as they are written. */
  private readonly lists = new Map<string, unknown[]>();
  private readonly signatures = new Map<unknown, string>();

  constructor({ losses }: Plan) {
    for (const { place, kind, reason } of losses) {
      const list = place.parent;
      if (kind !== 'enumValue' || !list || keywordOf(list.key) !== 'enum' || typeof place.value !== 'string') continue;
      // A value that is hidden for one use, or that only named a subtype, is meant to stay elsewhere.
      const isLocal = reason.cause !== undefined || place.closest(({ original }) => !!original) !== undefined;
      // Any two enums may have `[on, off]`.
      if (!isLocal && (list.size > 2 || isDistinctive(place.value))) append(this.lists, place.value, list.value);
    }
  }

  /** Whether a list of the output has the same values as an enum that has lost this one. */
  holdsHiddenValue(list: unknown, value: string): boolean {
    return this.lists.get(value)?.some((written) => this.signatureOf(written) === this.signatureOf(list)) ?? false;
  }

  private signatureOf(list: unknown): string {
    const values = (): string[] =>
      asList(list)
        .filter((value) => value !== null)
        .map(valueText);
    return remember(this.signatures, list, () => JSON.stringify(values().sort()));
  }
}
