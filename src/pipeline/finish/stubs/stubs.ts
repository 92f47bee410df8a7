// The rules `depth` and `opaque`. A stub stands for a schema component, and accepts every value that the schema did.
//
// 1. Find what stays whole, and what becomes a stub (depths.ts). All else was used only by stubs, and is swept.
// 2. Loosen the keywords that would refuse a valid value now (users.ts).
// 3. Mend the references and the mappings whose targets have moved or gone.
import { DocumentIndex } from '../../../openapi/document-index.js';
import { asList, type JsonObject } from '../../../openapi/json.js';
import { withBases } from '../../../openapi/json-schema/applicators.js';
import { namesOf } from '../../../openapi/notes.js';
import type { Place } from '../../../openapi/place.js';
import { toFragment } from '../../../openapi/pointer.js';
import { UNREACHABLE } from '../../../rules/judge.js';
import { Mask } from '../../../rules/masks.js';
import { Rewrite } from '../../rewrite.js';
import { componentOf, componentsOf, usesIn } from '../../uses.js';
import { warning } from '../../warning.js';
import { removeAll } from '../remove.js';
import type { Finished, Finishing } from '../step.js';
import { findDepths } from './depths.js';
import { loosenUsers } from './users.js';

export function withStubs({ subject, originOf }: Finishing, document: JsonObject): Finished {
  const { rules, keep } = subject.rulebook;
  const index = new DocumentIndex(document);
  const masks = (rules.opaque ?? []).map((text) => ({ text, mask: new Mask(text) }));
  const isNamed = (schema: Place, mask: Mask): boolean => namesOf(schema).some((name) => mask.matches(name));
  const { whole, stubs } = findDepths(index, {
    depth: rules.depth ?? Infinity,
    keepsSubtypes: rules.subtypes !== 'none',
    isOpaque: (schema) => masks.some(({ mask }) => isNamed(schema, mask) || isNamed(originOf(schema.keys), mask)),
    isKept: (component) => keep.component(originOf(component.keys)),
  });
  const swept = new Set(componentsOf(index).filter((component) => !whole.has(component) && !stubs.has(component)));

  const rewrite = new Rewrite();
  for (const schema of stubs.keys()) rewrite.set(schema.keys, stubOf(index, schema));
  const uses = [...whole].flatMap((unit) => usesIn(index, unit));
  const moves = loosenUsers(index, uses, (part) => stubs.has(part), rewrite);
  const isGone = (target: Place): boolean =>
    swept.has(componentOf(target)) || (!target.isTopLevel && stubs.has(componentOf(target)));
  for (const { via, key, target } of uses.filter(({ isSubtype }) => !isSubtype)) {
    const moved = target.parent && moves.size > 0 ? target.closest((above) => moves.has(above)) : undefined;
    const keys = moved && moves.get(moved);
    // A reference into a stub accepts anything.
    if (isGone(target) || (moved && !keys)) rewrite.remove([...via.keys, ...asList(key)]);
    else if (moved && keys)
      rewrite.set([...via.keys, ...asList(key)], toFragment([...keys, ...target.keys.slice(moved.depth)]));
  }
  const parents = [...whole].flatMap((unit) => discriminatorsIn(index, unit));
  const entries = parents
    .flatMap((parent) => index.inheritance.mapped(parent))
    .filter(({ target }) => target && isGone(target));
  removeAll([...swept, ...entries.map(({ entry }) => entry)], rewrite);

  const schemas = componentsOf(subject.index).filter(({ type }) => type.name === 'schema');
  const idle = masks.filter(({ mask }) => !schemas.some((schema) => isNamed(schema, mask)));
  return {
    document: rewrite.applyTo(document) as JsonObject,
    warnings: idle.map(({ text }) =>
      warning('unmatched-selector', undefined, `opaque ${JSON.stringify(text)} matches nothing.`, text),
    ),
    losses: [
      ...[...stubs].map(([{ keys }, rule]) => ({ place: originOf(keys), reason: { rule }, kind: 'stub' as const })),
      ...[...swept].map(({ keys }) => ({ place: originOf(keys), reason: UNREACHABLE })),
    ],
  };
}

function discriminatorsIn(index: DocumentIndex, unit: Place): Place[] {
  const { discriminators, edges } = index.outline(unit);
  const inner = edges.filter(({ kind }) => kind === 'inner').map(({ site }) => site.place);
  const units = inner.flatMap((place) => (place.type.swept && unit.parent ? place.children() : [place]));
  return [...discriminators.map(({ place }) => place), ...units.flatMap((one) => discriminatorsIn(index, one))];
}

/** References may go by an address or an anchor, and `readOnly` tells whether a request has to have the value. */
const OWN_FIELDS = ['$id', '$anchor', '$dynamicAnchor', 'description'];
const INHERITED_FIELDS = ['type', 'nullable', 'x-nullable', 'readOnly', 'writeOnly'];

function stubOf({ source }: DocumentIndex, schema: Place): JsonObject {
  const parts = withBases(source, [schema]);
  const stub: JsonObject = {};
  for (const key of INHERITED_FIELDS) {
    const values = parts.flatMap(({ fields }) => (fields[key] === undefined ? [] : [fields[key]]));
    if (values.length > 0) stub[key] = values.includes(true) || values[0];
  }
  for (const key of OWN_FIELDS) if (schema.fields[key] !== undefined) stub[key] = schema.fields[key];
  // Before 3.1, an array must say what its items are.
  return asList(stub.type).includes('array') ? { ...stub, items: {} } : stub;
}
