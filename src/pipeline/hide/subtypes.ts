// Which subtypes a discriminator loses although they are not hidden themselves.
import type { DocumentIndex } from '../../openapi/document-index.js';
import { unionsOf } from '../../openapi/json-schema/applicators.js';
import type { Place } from '../../openapi/place.js';
import { because, type Reason } from '../../rules/judge.js';
import type { Verdicts } from './verdicts.js';

/** @param parent A schema with a discriminator. */
export function barredSubtypes(index: DocumentIndex, verdicts: Verdicts, parent: Place): Map<Place, Reason> {
  const barred = byMarkedReference(index, verdicts, parent);
  for (const [subtype, reason] of byHiddenValue(index, verdicts, parent))
    if (!barred.has(subtype)) barred.set(subtype, reason);
  return barred;
}

/** A marker beside a `$ref` in the parent's union bars its target, unless another member leads there too. */
function byMarkedReference({ source }: DocumentIndex, verdicts: Verdicts, parent: Place): Map<Place, Reason> {
  const members = unionsOf(parent).flat();
  const barred = new Map<Place, Reason>();
  for (const member of members) {
    const reason = verdicts.hidden(member);
    if (reason) barred.set(source.target(member) ?? member, reason);
  }
  for (const member of members) if (!verdicts.hidden(member)) barred.delete(source.target(member) ?? member);
  return barred;
}

/** A subtype that only hidden values of the discriminator's property name. */
function byHiddenValue({ inheritance }: DocumentIndex, verdicts: Verdicts, parent: Place): Map<Place, Reason> {
  const values = new Map<string, Reason>();
  for (const listing of inheritance.enumsOf(parent))
    for (const [text, reason] of verdicts.hiddenValues(listing) ?? []) values.set(text, because(reason, listing));
  const barred = new Map<Place, Reason>();
  if (values.size === 0) return barred;
  const stillMapped = inheritance.mapped(parent).filter(({ entry }) => !values.has(String(entry.key)));
  const named = new Set(stillMapped.map(({ target }) => target));
  for (const [text, reason] of values) {
    const subtype = inheritance.select(parent, text);
    if (subtype && !named.has(subtype) && !barred.has(subtype)) barred.set(subtype, reason);
  }
  return barred;
}
