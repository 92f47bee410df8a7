// A shared example that stays may also be used in parts that do not. The schemas there describe it just as well, and
// may be the only ones to know that one of its keys is hidden.
import { LIMITS } from '../limits.js';
import { isObject, type JsonObject } from '../openapi/json.js';
import type { Place } from '../openapi/place.js';
import type { Key } from '../openapi/pointer.js';
import { childType, type NodeType } from '../openapi/types.js';
import type { Pass } from './pass.js';

/** For each type, the fields on the way to an Example Object. */
const WAYS: Record<string, readonly string[] | undefined> = {
  operation: ['parameters', 'requestBody', 'responses', 'callbacks'],
  parameter: ['examples', 'content'],
  header: ['examples', 'content'],
  requestBody: ['content'],
  response: ['content', 'headers'],
  mediaType: ['examples'],
};
const CONTAINERS = new Set(['pathItem', 'operations', 'callback', 'responses', 'content', 'map', 'list']);

/** The parameters, headers and media types that are not in the output, but refer to an example that is. */
export function absentUsers(pass: Pass): Place[] {
  const { source, visited, visibility, sections, isRoot } = pass;
  const examples = source.root.child('components')?.entries('examples') ?? [];
  if (!examples.some((example) => visited.get(example))) return [];
  const users: Place[] = [];
  const keys: Key[] = [];
  const seen = new Set<string>();
  let start = source.root;

  const note = (holder: JsonObject): void => {
    for (const entry of Object.values(holder.examples as JsonObject)) {
      const reference = isObject(entry) && typeof entry.$ref === 'string' ? entry.$ref : undefined;
      const example = reference && source.resolve(reference, source.root);
      if (!example || !visited.get(source.deref(example))) continue;
      const schema = isObject(holder.schema) && Object.keys(holder.schema).length === 1 && holder.schema.$ref;
      if (typeof schema === 'string' && seen.size === seen.add(`${reference} ${schema}`).size) continue;
      const user = start.at(keys)!;
      // A schema that is hidden as a whole takes the example along only if nothing visible asked for it.
      const described = user.child('schema');
      if (users.at(-1) !== user && (!described || !visibility.hidden(described) || isRoot(example))) users.push(user);
    }
  };
  const scan = (value: unknown, type: NodeType): void => {
    const ways = WAYS[type.name];
    if (
      typeof value !== 'object' ||
      value === null ||
      keys.length > LIMITS.depth ||
      (!ways && !CONTAINERS.has(type.name))
    )
      return;
    for (const key of ways ?? (Array.isArray(value) ? value.keys() : Object.keys(value))) {
      const inner = (value as JsonObject)[key];
      if (typeof inner !== 'object' || inner === null) continue;
      if (ways && key === 'examples') {
        note(value as JsonObject);
        continue;
      }
      keys.push(key);
      scan(inner, childType(type, key, inner));
      keys.pop();
    }
  };
  const unreached = sections.flatMap((section) =>
    section.type.entries?.name === 'schema' ? [] : section.children().filter((one) => !visited.get(one)),
  );
  for (start of [...pass.dropped, ...unreached]) scan(start.value, start.type);
  return users;
}
