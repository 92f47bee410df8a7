// Where shared examples are used. The schema beside a use that a reader does not get describes the example just as
// well, and may be the only one to know that one of its keys is hidden.
//
// So every operation needs a look, also for a small slice. An outline tells which examples a unit refers to. A unit
// that has none yet is not read whole for this: only the few fields on the way to `examples` are searched.
import { append, remember, type JsonObject } from './json.js';
import type { OperationIndex } from './operation-index.js';
import type { Outline, Site } from './outline.js';
import type { Place } from './place.js';
import type { Source } from './source.js';

const SECTIONS = ['responses', 'parameters', 'requestBodies', 'headers', 'mediaTypes'];
const MAX_NESTING = 16;

export class ExampleUsers {
  private units: Map<Place, Place[]> | undefined = undefined;
  private readonly entries = new Map<Place, Map<Place, Site[]>>();

  /** @param outlineOf Reads a unit, unless that has been done. */
  constructor(
    private readonly source: Source,
    private readonly operations: OperationIndex,
    private readonly outlineOf: (unit: Place) => Outline,
  ) {}

  /** The operations, path items and components that refer to an example. */
  unitsUsing(example: Place): readonly Place[] {
    return (this.units ??= this.findUnits()).get(example) ?? [];
  }

  /** The parameters, headers and media types in such a unit whose `examples` lead to this one. */
  usersIn(unit: Place, example: Place): Place[] {
    const users: Place[] = [];
    for (const { place } of remember(this.entries, unit, this.findEntries).get(example) ?? []) {
      const user = userOf(place);
      if (user) users.push(user);
    }
    return users;
  }

  private readonly findEntries = (unit: Place): Map<Place, Site[]> => {
    const entries = new Map<Place, Site[]>();
    for (const { target, site } of this.outlineOf(unit).edges)
      if (target?.type.name === 'example') append(entries, this.source.deref(target), site);
    return entries;
  };

  private findUnits(): Map<Place, Place[]> {
    const { source, operations } = this;
    const units = new Map<Place, Place[]>();
    const components = source.root.child('components');
    const all = new Set(SECTIONS.flatMap((section) => components?.entries(section) ?? []));
    for (const { place, route } of operations.all) {
      all.add(place);
      for (const item of route.layers) if (item.fields.parameters !== undefined) all.add(item);
    }
    const note = (target: Place | undefined, unit: Place): void => {
      if (target?.type.name === 'example') append(units, source.deref(target), unit);
    };
    const follow = (reference: string): Place | undefined => source.follow(reference, source.root, source.root.type);
    all.forEach((unit) => {
      const { outline } = unit;
      if (outline) outline.edges.forEach(({ target }) => note(target, unit));
      else searchPart(unit.value, (reference) => note(follow(reference), unit), 0);
    });
    return units;
  }
}

/** The parameter, header or media type whose `examples` have this entry. */
export function userOf(entry: Place): Place | undefined {
  return entry.type.name === 'example' && !entry.isComponent ? entry.parent?.parent : undefined;
}

type Note = (reference: string) => void;

function searchPart(part: unknown, note: Note, depth: number): void {
  if (typeof part !== 'object' || part === null || depth > MAX_NESTING) return;
  const { parameters, requestBody, responses, content, headers, encoding, examples } = part as JsonObject;
  if (examples) for (const key in examples) noteReference((examples as JsonObject)[key], note);
  if (requestBody) searchPart(requestBody, note, depth + 1);
  if (content) searchParts(content, note, depth);
  if (headers) searchParts(headers, note, depth);
  if (encoding) searchParts(encoding, note, depth);
  if (responses) searchParts(responses, note, depth);
  if (parameters) searchParts(parameters, note, depth);
}

function searchParts(parts: unknown, note: Note, depth: number): void {
  if (Array.isArray(parts)) for (const part of parts) searchPart(part, note, depth + 1);
  else if (typeof parts === 'object') for (const key in parts) searchPart((parts as JsonObject)[key], note, depth + 1);
}

function noteReference(example: unknown, note: Note): void {
  const reference = (example as JsonObject | null | undefined)?.$ref;
  if (typeof reference === 'string') note(reference);
}
