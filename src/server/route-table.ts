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

/** The keys of the templates that fit longer paths too. The others are kept by their length. */
const ANY_LENGTH = -1;
const LAST_RESORT = -2;

export class RouteTable<T> {
  private readonly asWritten = new Map<number, Template<T>[]>();
  private readonly lowerCase = new Map<number, Template<T>[]>();

  add(method: string, base: string, path: string, value: T): void {
    // @fastify/swagger writes an optional last parameter as `{id}?`.
    if (path.endsWith('}?')) this.add(method, base, path.replace(/\/?\{[^{}]*\}\?$/, ''), value);
    const trimmed = percentDecode(`/${base}/${path}`.replace(/[?#].*/, ''))
      .replace(/\/{2,}/g, '/')
      .replace(/(?<=.)\/$/, '');
    for (const [table, text] of [
      [this.asWritten, trimmed],
      [this.lowerCase, trimmed.toLowerCase()],
    ] as const) {
      const segments = text.split('/').map((segment) => segment.split(/\{[^}]*\}/));
      const rank = segments.map((pieces) => (pieces.length === 1 ? 3 : pieces.some(Boolean) ? 2 : 1)).join('');
      // A last parameter written `{proxy+}`, `{*}` or `{*rest}` takes all the rest, and so ranks below one that does not.
      if (/(\+|\{\*[^}]*|:path)\}$|\/\*$/.test(text)) {
        const last = segments.at(-1)!;
        append(table, ANY_LENGTH, {
          method,
          segments: segments.with(-1, last.length > 1 ? last : ['', '']),
          rank: `${rank.slice(0, -1)}0`,
          value,
        });
        continue;
      }
      append(table, segments.length, { method, segments, rank, value });
      // NestJS and FastAPI write a wildcard as a plain parameter, so one may be meant where nothing else fits.
      if (/[^/}]\/\{[^{}]*\}$/.test(path)) append(table, LAST_RESORT, { method, segments, rank, value });
    }
  }

  /** The best matches of every reading. */
  find(method: string, path: string): Set<T> {
    const paths = new Set([path]);
    for (const read of READINGS) for (const known of [...paths]) paths.add(read(known) || '/');
    const search = (lengths: (path: string) => number[]): T[] =>
      [...paths]
        .flatMap((one) => [
          ...best(this.asWritten, lengths(one), method, one),
          ...best(this.lowerCase, lengths(one), method, one.toLowerCase()),
        ])
        .map(({ value }) => value);
    const found = search((one) => [one.split('/').length, ANY_LENGTH]);
    return new Set(found.length > 0 ? found : search(() => [LAST_RESORT]));
  }
}

function best<T>(
  table: Map<number, Template<T>[]>,
  lengths: readonly number[],
  method: string,
  path: string,
): Template<T>[] {
  const segments = path.split('/');
  const matches = lengths
    .flatMap((length) => table.get(length) ?? [])
    .filter(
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
  // Fastify lets a parameter be empty.
  let at = first.length;
  for (const piece of rest) {
    at = segment.indexOf(piece, at);
    if (at < 0) return false;
    at += piece.length;
  }
  return segment.length - last.length >= at && segment.endsWith(last);
}
