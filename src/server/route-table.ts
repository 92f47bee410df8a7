// Finds the operations that a request's path may lead to. Routers differ in what they take for the same path, so it
// is read in each of their ways.
import { append } from '../openapi/json.js';
import { percentDecode } from '../openapi/pointer.js';

interface Template<T> {
  readonly method: string;
  /** Each segment as the literal pieces between its parameters: `{name}.json` is `['', '.json']`. */
  readonly segments: readonly (readonly string[])[];
  /** Compares as a string: more is more specific, from the left. */
  readonly rank: string;
  readonly value: T;
}

const READINGS: readonly ((path: string) => string)[] = [
  (path) =>
    path
      .split('/')
      .map((segment) => percentDecode(segment).replaceAll('/', '%2F'))
      .join('/'),
  (path) => path.replace(/%2f|%5c|\\/gi, '/'),
  (path) => path.replace(/;[^/]*/g, ''),
  (path) => path.replace(/\/{2,}/g, '/'),
  (path) =>
    path
      .split('/')
      .reduce<string[]>(
        (kept, segment) =>
          segment === '..' ? kept.slice(0, Math.max(1, kept.length - 1)) : segment === '.' ? kept : [...kept, segment],
        [],
      )
      .join('/'),
  (path) => path.replace(/(?<=[^/])\/+$/, ''),
];

export class RouteTable<T> {
  private readonly asWritten = new Map<number, Template<T>[]>();
  private readonly lowerCase = new Map<number, Template<T>[]>();

  add(method: string, path: string, value: T): void {
    const trimmed = percentDecode(path.replace(/[?#].*/, ''))
      .replace(/\/{2,}/g, '/')
      .replace(/(?<=.)\/$/, '');
    for (const [table, text] of [
      [this.asWritten, trimmed],
      [this.lowerCase, trimmed.toLowerCase()],
    ] as const) {
      const segments = text.split('/').map((segment) => segment.split(/\{[^}]*\}/));
      const rank = segments.map((pieces) => (pieces.length === 1 ? 2 : pieces.some(Boolean) ? 1 : 0)).join('');
      // A last parameter written `{proxy+}` takes all the rest, so such a template fits paths of any length.
      const greedy = text.endsWith('+}');
      append(table, greedy ? -1 : segments.length, { method, segments, rank, value });
    }
  }

  /** The best matches of every reading. */
  find(method: string, path: string): Set<T> {
    const paths = new Set([path]);
    for (const read of READINGS) for (const known of [...paths]) paths.add(read(known) || '/');
    const found = new Set<T>();
    for (const one of paths) {
      for (const { value } of [
        ...best(this.asWritten, method, one),
        ...best(this.lowerCase, method, one.toLowerCase()),
      ])
        found.add(value);
    }
    return found;
  }
}

function best<T>(table: Map<number, Template<T>[]>, method: string, path: string): Template<T>[] {
  const segments = path.split('/');
  const matches = [...(table.get(segments.length) ?? []), ...(table.get(-1) ?? [])].filter(
    (template) =>
      (template.method === method || template.method === 'any' || (method === 'head' && template.method === 'get')) &&
      segments.length >= template.segments.length &&
      template.segments.every((pieces, i) => fits(pieces, segments[i]!)),
  );
  // A route's own method beats the GET that answers for HEAD, and beats "any".
  const rankOf = (template: Template<T>): string => template.rank + (template.method === method ? '1' : '0');
  const top = matches.map(rankOf).sort().at(-1);
  return matches.filter((template) => rankOf(template) === top);
}

function fits(pieces: readonly string[], segment: string): boolean {
  const [first = '', ...rest] = pieces;
  if (rest.length === 0 || !segment.startsWith(first)) return segment === first && rest.length === 0;
  const last = rest.pop()!;
  let at = first.length;
  for (const piece of rest) {
    at = segment.indexOf(piece, at + 1);
    if (at < 0) return false;
    at += piece.length;
  }
  return segment.length - last.length > at && segment.endsWith(last);
}
