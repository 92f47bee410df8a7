// A shared example that stays may also be used in parts that do not. The schemas there describe it just as well, and
// may be the only ones to know that one of its keys is hidden.
import type { JsonObject } from '../openapi/json.js';
import type { Place } from '../openapi/place.js';
import type { Pass } from './pass.js';

const PARTS = new Set(['requestBody', 'response', 'parameter', 'header', 'mediaType']);
/** The types on the way from a path item to the parts that have `examples`. */
const ON_THE_WAY = new Set([
  ...PARTS,
  'pathItem',
  'operations',
  'operation',
  'callback',
  'responses',
  'content',
  'map',
  'list',
]);

/** The parameters, headers and media types that are not in the output, but refer to an example that is. */
export function absentUsers(pass: Pass, probe: Probe): Place[] {
  const { source, visited, visibility, sections, isRoot } = pass;
  const examples = source.root.child('components')?.entries('examples') ?? [];
  if (!examples.some((example) => visited.get(example))) return [];
  const users: Place[] = [];
  const search = (place: Place): void => {
    if (!ON_THE_WAY.has(place.type.name) || !probe.mayHold(place)) return;
    const schema = place.child('schema');
    // A schema that is hidden as a whole takes the example along only if nothing visible asked for it.
    const counts = (entry: Place): boolean => {
      const example = entry.type.name === 'example' ? source.deref(entry) : entry;
      return !!visited.get(example) && (!schema || !visibility.hidden(schema) || isRoot(example));
    };
    if (place.entries('examples').some(counts)) users.push(place);
    for (const child of place.children()) search(child);
  };
  for (const part of pass.dropped) search(part);
  for (const section of sections) {
    if (!ON_THE_WAY.has(section.type.entries?.name ?? '')) continue;
    for (const component of section.children()) if (!visited.get(component)) search(component);
  }
  return users;
}

/** What the probe reads of a part. Any of it may be missing, or be something else, in a sloppy document. */
type Part =
  | Partial<
      Record<'parameters' | 'requestBody' | 'responses' | 'callbacks' | 'content' | 'headers' | 'examples', unknown>
    >
  | null
  | undefined;

/** This is the one look that hidden operations get, so it makes no places and reads only the fields on the way. */
export class Probe {
  constructor(private readonly pass: Pass) {}

  mayHold({ type, value, fields }: Place): boolean {
    if (type.name !== 'pathItem')
      return type.name === 'operation' || PARTS.has(type.name) ? this.inPart(value as Part, 0) : true;
    for (const key in fields) {
      const name = type.fields.get(key)?.name;
      if (name === 'operations' || (name === 'operation' && this.inPart(fields[key] as Part, 0))) return true;
    }
    return this.inEach(fields.parameters, 0);
  }

  private inPart(part: Part, depth: number): boolean {
    if (typeof part !== 'object' || part === null || depth > 8) return false;
    const { parameters, requestBody, responses, callbacks, content, headers, examples } = part;
    return (
      (examples !== undefined && this.namesKept(examples as JsonObject)) ||
      (content !== undefined && this.inEach(content, depth)) ||
      (headers !== undefined && this.inEach(headers, depth)) ||
      (responses !== undefined && this.inEach(responses, depth)) ||
      (parameters !== undefined && this.inEach(parameters, depth)) ||
      (requestBody !== undefined && this.inPart(requestBody as Part, depth + 1)) ||
      callbacks !== undefined
    );
  }

  private inEach(parts: unknown, depth: number): boolean {
    if (typeof parts !== 'object' || parts === null) return false;
    for (const part of Array.isArray(parts) ? parts : Object.values(parts))
      if (this.inPart(part as Part, depth + 1)) return true;
    return false;
  }

  private namesKept(examples: JsonObject): boolean {
    const { source, visited } = this.pass;
    for (const name in examples) {
      const reference = (examples[name] as JsonObject | null | undefined)?.$ref;
      const example = typeof reference === 'string' ? source.resolve(reference, source.root) : undefined;
      if (example && visited.get(example.fields.$ref === undefined ? example : source.deref(example))) return true;
    }
    return false;
  }
}
