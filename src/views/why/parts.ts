// The parts of a description that go by a name.
import { SieveError } from '../../errors.js';
import type { PartKind } from '../../kinds.js';
import type { DocumentIndex } from '../../openapi/document-index.js';
import { valueText } from '../../openapi/json.js';
import { withBases } from '../../openapi/json-schema/applicators.js';
import { operationLabel } from '../../openapi/operations.js';
import { eachPlace, type Place } from '../../openapi/place.js';
import { fromPointer } from '../../openapi/pointer.js';
import { isProperty, kindAt, propertyOf } from '../../openapi/schemas.js';
import { ownersOf } from '../../rules/owners.js';
import { nearestOf } from '../../rules/suggest.js';

export interface NamedPart {
  readonly place: Place;
  readonly kind: PartKind;
}

type Note = (name: unknown, place: Place, kind?: PartKind) => void;

/** Case counts only if some part has the name just as it is written. */
export function partsNamed(index: DocumentIndex, wanted: string): NamedPart[] {
  const lower = wanted.toLowerCase();
  const [exact, loose] = [new Map<Place, NamedPart>(), new Map<Place, NamedPart>()];
  const note: Note = (name, place, kind = kindAt(place)) => {
    const text = valueText(name);
    if (text.length === wanted.length && text.toLowerCase() === lower)
      (text === wanted ? exact : loose).set(place, { place, kind });
  };
  eachName(index, note);
  if (exact.size === 0) noteUnlisted(index, wanted, note);
  if (exact.size + loose.size > 0) return [...(exact.size > 0 ? exact : loose).values()];

  const names = new Set<string>();
  eachName(index, (name) => names.add(valueText(name)));
  const nearest = nearestOf(wanted, names, 5).map((name) => JSON.stringify(name));
  const advice = nearest.length > 0 ? ` The nearest names are ${nearest.join(', ')}.` : '';
  throw new SieveError('invalid-options', `No part of the description is called "${wanted}".${advice}`);
}

function eachName({ source, operations, tags }: DocumentIndex, note: Note): void {
  for (const { path, layers } of operations.routes) note(path, layers[0]);
  for (const operation of operations.all) {
    const { place, operationId } = operation;
    note(operationLabel(operation), place);
    if (operationId !== undefined) note(operationId, place);
    // A tag that is not declared stands only in its operations.
    for (const entry of place.entries('tags'))
      if (!tags.declared.has(valueText(entry.value))) note(entry.value, entry, 'tag');
  }
  const noteOwned = (name: string, owner: Place, place: Place, kind?: PartKind): void => {
    note(name, place, kind);
    for (const prefix of ownersOf(owner)) if (prefix) note(`${prefix}.${name}`, place, kind);
  };
  const visit = (place: Place): void => {
    const { type, key, parent } = place;
    if (isProperty(place) && parent) noteOwned(String(key), parent, place);
    else if (place.isComponent || type.name === 'header') note(key, place);
    if (type.name === 'tag' || type.name === 'parameter') note(source.deref(place).fields.name ?? key, place);
    if (!type.fields.has('enum')) return;
    for (const entry of place.keywordEntries('enum').concat(place.keyword('const') ?? []))
      noteOwned(valueText(entry.value), place, entry, 'enumValue');
  };
  for (const start of [source.root, ...source.targetsInExtensions()]) eachPlace(start, visit);
}

/** A pointer, or a property under the name of a schema that inherits it. */
function noteUnlisted({ source }: DocumentIndex, wanted: string, note: Note): void {
  const pointed = /^#?\//.test(wanted) ? source.root.at(fromPointer(wanted)) : undefined;
  if (pointed) note(wanted, pointed);
  const dot = wanted.lastIndexOf('.');
  const schema = dot > 0 ? source.resolveName(wanted.slice(0, dot), 'schema', source.root) : undefined;
  for (const base of withBases(source, schema ? [schema] : [])) {
    const property = propertyOf(base, wanted.slice(dot + 1));
    if (property) note(wanted, property);
  }
}
