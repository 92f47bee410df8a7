// The lists in a schema that name properties without defining them.
import { isExtensionKey } from '../../openapi/json.js';
import type { Place } from '../../openapi/place.js';
import { UNKNOWN } from '../../openapi/types.js';
import { because } from '../../rules/judge.js';
import { DEPENDENTS } from '../hide/relatives/conditions.js';
import type { Outcome } from '../reach/outcome.js';
import type { Subject } from '../terms.js';
import type { Edits } from './edits.js';

export function removePropertyNames(subject: Subject, outcome: Outcome, edits: Edits): void {
  for (const [schema, gone] of outcome.gone) {
    for (const [list, kind] of listsIn(subject, schema)) {
      if (DEPENDENTS.includes(kind)) edits.collapseWhenEmpty(list.parent!);
      if (!Array.isArray(list.value) || outcome.implied.has(list)) continue;
      list.value.forEach((name: unknown, i) => {
        const lost = typeof name === 'string' && gone.get(name);
        if (lost)
          edits.remove({
            place: list.enter(i, name),
            reason: because(lost.reason, lost.property),
            kind,
            collapses: true,
          });
      });
    }
  }
}

function* listsIn({ rulebook }: Subject, schema: Place): Generator<[list: Place, kind: string]> {
  const { fields } = schema;
  for (const key in fields) {
    if (key === 'required') {
      yield [schema.enter(key, fields[key]), key];
    } else if (DEPENDENTS.includes(key)) {
      for (const dependent of schema.entries(key)) yield [dependent, key];
    } else if (key === 'propertyNames') {
      const names = schema.at([key, 'enum']);
      if (names) yield [names, key];
    } else if (Array.isArray(fields[key]) && (isExtensionKey(key) || /order/i.test(key)) && !/enum/i.test(key)) {
      // Generators list property names in extensions: `x-propertyOrder`, `x-order`, `x-required`.
      const list = schema.enter(key, fields[key]);
      if (list.type === UNKNOWN && !rulebook.judge.keys.kinds.has(key)) yield [list, 'extension'];
    }
  }
}
