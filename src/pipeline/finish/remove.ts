// Takes texts and examples out of a finished document, with the references to them.
import type { DocumentIndex } from '../../openapi/document-index.js';
import { append, remember } from '../../openapi/json.js';
import { keywordOf } from '../../openapi/json-schema/keywords.js';
import type { Place } from '../../openapi/place.js';
import { closure } from '../../openapi/schemas.js';
import { SCOPES } from '../../openapi/types.js';
import type { Rewrite } from '../rewrite.js';
import { componentsOf, startsOf, usesIn } from '../uses.js';
import type { Finishing } from './step.js';

/** Removes a text, or empties it where OpenAPI requires it. */
export function removeText({ source }: DocumentIndex, holder: Place, key: string, rewrite: Rewrite): void {
  const isOfResponse = holder.type.name === 'response' && source.dialect < '3.2' && holder.fields.$ref === undefined;
  const isRequired =
    holder.type === SCOPES || (key === 'description' ? isOfResponse : holder.type.name === 'info' && key === 'title');
  if (isRequired || Array.isArray(holder.value)) rewrite.set([...holder.keys, key], '');
  else rewrite.remove([...holder.keys, key]);
}

/** The outermost example or code sample that a part lies in. */
export function exampleAround(part: Place): Place | undefined {
  return (part.parent && exampleAround(part.parent)) ?? (isExample(part) ? part : undefined);
}

function isExample({ type, key, parent }: Place): boolean {
  if (type.name === 'example' || type.name === 'codeSample') return true;
  if (!parent || !type.opaque) return false;
  const isKeyword = parent.type.shape === 'object';
  if (isKeyword) return keywordOf(key) === 'example';
  const holdsSeveral = keywordOf(parent.key) === 'examples' || /^x-.*(example|sample)/i.test(String(parent.key));
  return holdsSeveral && parent.parent?.type.shape === 'object';
}

/**
 * Removes some examples, whatever refers into them, and the shared examples that only they used. Gives all of those.
 * A map or a list goes with its last entry.
 */
export function removeExamples(
  { subject, originOf }: Finishing,
  index: DocumentIndex,
  examples: readonly Place[],
  rewrite: Rewrite,
): Place[] {
  if (examples.length === 0) return [];
  const users = new Map<Place, Place[]>();
  for (const { via, target } of [...startsOf(index), ...componentsOf(index)].flatMap((unit) => usesIn(index, unit))) {
    const example = exampleAround(target);
    if (example) append(users, example, exampleAround(via) ?? via);
  }
  const removed = closure(examples, (example) => users.get(example) ?? []);
  for (const [example, all] of users) {
    const isUnused = example.isTopLevel && all.every((user) => removed.has(user));
    if (isUnused && !subject.rulebook.keep.component(originOf(example.keys))) removed.add(example);
  }
  removeAll(removed, rewrite);
  return [...removed];
}

/** A map or a list goes with its last entry, and so does `components`. */
export function removeAll(parts: Iterable<Place>, rewrite: Rewrite): void {
  const left = new Map<Place, number>();
  const all = new Set(parts);
  for (const { parent, keys } of all) {
    rewrite.remove(keys);
    if (!parent || !(parent.type.collapses || parent.type.opaque)) continue;
    left.set(parent, remember(left, parent, () => parent.size) - 1);
    if (left.get(parent) === 0) all.add(parent);
  }
}
