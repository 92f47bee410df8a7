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

/** An operation, a path item or a component that may refer to an example. */
interface Candidate {
  readonly unit: Place;
  readonly position: number;
}

export class ExampleUsers {
  /** The units that have had no look yet. */
  private unsearched: readonly Candidate[] | undefined = undefined;
  private readonly byExample = new Map<Place, Candidate[]>();
  private readonly entries = new Map<Place, Map<Place, Site[]>>();

  /** @param outlineOf Reads a unit, unless that has been done. */
  constructor(
    private readonly source: Source,
    private readonly operations: OperationIndex,
    private readonly outlineOf: (unit: Place) => Outline,
  ) {}

  /** The parameters, headers and media types that refer to one of these examples, in the units that pass a test. */
  of(examples: readonly Place[], isWanted: (unit: Place) => boolean): Place[] {
    if (examples.length === 0) return [];
    const left: Candidate[] = [];
    for (const candidate of this.unsearched ?? this.candidates()) {
      if (isWanted(candidate.unit)) this.search(candidate);
      else left.push(candidate);
    }
    this.unsearched = left;
    return examples.flatMap((example) => {
      const wanted = this.byExample.get(example)?.filter(({ unit }) => isWanted(unit)) ?? [];
      // The order in which earlier views have asked must not show.
      return wanted.sort((a, b) => a.position - b.position).flatMap(({ unit }) => this.usersIn(unit, example));
    });
  }

  private usersIn(unit: Place, example: Place): Place[] {
    const entries = remember(this.entries, unit, this.findEntries).get(example) ?? [];
    return entries.flatMap(({ place }) => userOf(place) ?? []);
  }

  private readonly findEntries = (unit: Place): Map<Place, Site[]> => {
    const entries = new Map<Place, Site[]>();
    for (const { target, site } of this.outlineOf(unit).edges)
      if (target?.type.name === 'example') append(entries, this.source.deref(target), site);
    return entries;
  };

  private candidates(): Candidate[] {
    const components = this.source.root.child('components');
    const units = new Set(SECTIONS.flatMap((section) => components?.entries(section) ?? []));
    for (const { place, route } of this.operations.all) {
      units.add(place);
      for (const item of route.layers) if (item.fields.parameters !== undefined) units.add(item);
    }
    return [...units].map((unit, position) => ({ unit, position }));
  }

  private search(candidate: Candidate): void {
    const { source } = this;
    const { outline, value } = candidate.unit;
    const note = (target: Place | undefined): void => {
      if (target?.type.name === 'example') append(this.byExample, source.deref(target), candidate);
    };
    if (outline) outline.edges.forEach(({ target }) => note(target));
    else searchPart(value, (reference) => note(source.follow(reference, source.root, source.root.type)), 0);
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
