// References that lead nowhere, or out of the document.
import type { Warning } from '../../errors.js';
import { noteOn } from '../../openapi/notes.js';
import type { Place } from '../../openapi/place.js';
import { isExternal } from '../../openapi/source.js';
import type { Plan } from '../mend/edits.js';
import type { Outcome } from '../reach/outcome.js';
import type { Subject } from '../subject.js';
import { warning } from '../warning.js';

export function* deadEnds({ index }: Subject, { reached }: Outcome, plan: Plan): Generator<Warning> {
  for (const { kind, site, key, target } of reached.edges) {
    if (target) continue;
    if (noteOn(site.place.fields, 'missing'))
      yield warning(
        'broken-reference',
        site.place,
        `"${String(site.place.fields[key])}" names a file, or a part of one, that is not there. It stays as it is.`,
      );
    if (site.place.type.opaque) continue;
    yield kind === 'scheme'
      ? warning('broken-reference', site.place, `The security scheme "${key}" is not declared in the input.`, key)
      : deadEnd(site.place, key);
  }
  for (const parent of reached.parents) {
    for (const { entry, holder, target } of index.inheritance.mapped(parent))
      if (!target && !plan.isRemoved(entry)) yield deadEnd(holder, String(entry.key));
  }
}

function deadEnd(holder: Place, key: string): Warning {
  const text = String(holder.fields[key]);
  return isExternal(text) && /[./:]/.test(text)
    ? warning(
        'external-reference',
        holder,
        `"${text}" is outside the document. It stays as it is, and is not filtered.`,
        text,
      )
    : warning('broken-reference', holder, `"${text}" leads nowhere in the input. It stays as it is.`, text);
}
