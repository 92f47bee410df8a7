// Where shared examples are used. The schema beside a use that a reader does not get describes the example just as
// well, and may be the only one to know that one of its keys is hidden.
import { append, remember, type JsonObject } from './json.js';
import type { Route } from './operations.js';
import type { Place } from './place.js';
import type { Source } from './source.js';

const SECTIONS = ['responses', 'parameters', 'requestBodies', 'headers', 'callbacks', 'pathItems', 'mediaTypes'];
/** The types on the way from a path item to the parts that have `examples`. */
const ON_THE_WAY = new Set([
  ...['pathItem', 'operations', 'operation', 'callback', 'responses', 'content', 'map', 'list'],
  ...['requestBody', 'response', 'parameter', 'header', 'mediaType'],
]);
const MAX_NESTING = 16;

export class ExampleUsers {
  /** For each example, the operations, path items and components that refer to it. */
  private units: Map<Place, Place[]> | undefined = undefined;
  private readonly holders = new Map<Place, Place[]>();

  constructor(
    private readonly source: Source,
    private readonly routes: readonly Route[],
  ) {}

  /** The parameters, headers and media types whose `examples` lead to this one. */
  of(example: Place): readonly Place[] {
    return remember(this.holders, example, () => {
      const found: Place[] = [];
      const isExample = (entry: Place): boolean =>
        entry.type.name === 'example' && this.source.deref(entry) === example;
      const search = (place: Place): void => {
        if (!ON_THE_WAY.has(place.type.name)) return;
        if (place.entries('examples').some(isExample)) found.push(place);
        place.children().forEach(search);
      };
      new Set((this.units ??= this.findUnits()).get(example)).forEach(search);
      return found;
    });
  }

  /** This is the one look that all operations get, so it makes no places and reads only the fields on the way. */
  private findUnits(): Map<Place, Place[]> {
    const { source } = this;
    const units = new Map<Place, Place[]>();
    const components = source.root.child('components');
    const items = this.routes.map(({ layers }) => layers[0]);
    for (const unit of items.concat(SECTIONS.flatMap((section) => components?.entries(section) ?? []))) {
      const note = (reference: string): void => {
        const example = source.resolve(reference, source.root);
        if (example) append(units, source.deref(example), unit);
      };
      const { name } = unit.type;
      (name === 'pathItem' ? inPathItem : name === 'callback' ? inCallback : inPart)(unit.value, note, 0);
    }
    return units;
  }
}

type Search = (value: unknown, note: (reference: string) => void, depth: number) => void;

const each =
  (search: Search): Search =>
  (parts, note, depth) => {
    if (typeof parts === 'object' && depth < MAX_NESTING)
      for (const key in parts) search((parts as JsonObject)[key], note, depth + 1);
  };

const inPart: Search = (part, note, depth) => {
  if (typeof part !== 'object' || part === null) return;
  const { parameters, requestBody, responses, callbacks, content, headers, examples } = part as JsonObject;
  if (examples) inExamples(examples, note, depth);
  if (content) inParts(content, note, depth);
  if (headers) inParts(headers, note, depth);
  if (responses) inParts(responses, note, depth);
  if (parameters) inParts(parameters, note, depth);
  if (requestBody) inParts([requestBody], note, depth);
  if (callbacks) inCallbacks(callbacks, note, depth);
};

const inPathItem: Search = (item, note, depth) => {
  const { additionalOperations, parameters } = (item ?? {}) as JsonObject;
  for (const parts of [item, additionalOperations, parameters]) inParts(parts, note, depth);
};

const inParts = each(inPart);
const inCallback = each(inPathItem);
const inCallbacks = each(inCallback);
const inExamples = each((example, note) => {
  const reference = (example as JsonObject | null | undefined)?.$ref;
  if (typeof reference === 'string') note(reference);
});
