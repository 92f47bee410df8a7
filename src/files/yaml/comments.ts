// Kept comments are prose too. They are searched for the names that the source has and the output lacks.
import type { Warning } from '../../errors.js';
import { isCollection } from '../../openapi/json.js';
import { isDistinctive, isWrittenAsCode, standsAlone } from '../../pipeline/check/spelling.js';
import { NameFinder } from '../../pipeline/name-finder.js';
import type { Parsed } from '../syntax/parse.js';
import { positionsAt } from '../syntax/position.js';
import { treeOf, type Node } from './tree.js';

/** The fields whose strings are names. */
const NAMING = /^(name|operationId|enum|const|tags)$/;

/** @param text The output, in the source's layout. */
export function mentionsInComments(source: Parsed, output: object, text: string): Warning[] {
  const comments = text.includes('#') ? commentsIn(text) : [];
  if (comments.length === 0) return [];
  const shown = namesIn(output);
  const finder = new NameFinder();
  for (const name of namesIn(source.value))
    if (name.length > 2 && !shown.has(name) && !/^x-/i.test(name)) finder.add(name);
  const found = comments.flatMap((comment) =>
    finder.findIn(comment).flatMap(({ name, start }) => {
      const end = start + name.length;
      const counts = standsAlone(comment, start, end) && (isDistinctive(name) || isWrittenAsCode(comment, start, end));
      return counts ? { name, offset: Math.max(0, source.text.indexOf(comment)) } : [];
    }),
  );
  const positions = positionsAt(
    source.text,
    found.map(({ offset }) => offset),
  );
  return found.map(({ name, offset }) => ({
    code: 'prose-mention',
    pointer: '',
    message: `This comment mentions "${name}", which is hidden. Reword it.`,
    name,
    file: source.file,
    ...positions.get(offset),
  }));
}

function namesIn(value: unknown, names = new Set<string>(), isNaming = false): Set<string> {
  if (typeof value === 'string' && isNaming) names.add(value);
  if (!isCollection(value)) return names;
  for (const [key, inner] of Object.entries(value)) {
    if (!Array.isArray(value)) names.add(key);
    namesIn(inner, names, Array.isArray(value) ? isNaming : NAMING.test(key));
  }
  return names;
}

/** A `#` within a scalar starts no comment. */
function commentsIn(text: string): string[] {
  const comments: string[] = [];
  let from = 0;
  const readUpTo = (end: number): void => {
    for (const [comment] of text.slice(from, end).matchAll(/(?<=^|\s)#.*/g)) comments.push(comment);
  };
  const visit = ({ kind, start, end, entries }: Node): void => {
    for (const { value } of entries) visit(value);
    if (kind !== 'scalar') return;
    // A block scalar may have a comment behind its `|` or `>`.
    readUpTo(/[|>]/.test(text.charAt(start)) ? start + Math.max(0, text.slice(start, end).indexOf('\n')) : start);
    from = end;
  };
  visit(treeOf(text));
  readUpTo(text.length);
  return comments;
}
