// Who sees what, as a table of lines of the surface.
import { append, remember } from '../../../openapi/json.js';
import { operationsOf } from '../../../openapi/operations.js';
import { Source } from '../../../openapi/source.js';
import type { Made } from '../../../project/documents.js';
import type { Setup } from '../../../project/setup.js';
import { linesOf, surfaceLabel, Surfaces } from '../../../views/surface/surface.js';

export interface Matrix {
  readonly columns: readonly string[];
  /** By an operation's first tag. */
  readonly groups: readonly { readonly name: string; readonly rows: readonly Row[] }[];
}

export interface Row {
  readonly label: string;
  readonly shown: readonly boolean[];
}

export const UNTAGGED = '(no tag)';
const REST = '(components and the rest)';

/** @param fields Add the other lines of the surface that differ between columns. */
export function matrixOf(setup: Setup, columns: readonly Made[], fields: boolean): Matrix {
  const { source } = setup.shared.input.index;
  const shared = new Surfaces(1);
  const outputs = columns.map(({ view }) => new Source(view.document));
  const surfaces = fields ? outputs.map((output) => shared.sectionsOf(output)) : [];
  const seen = outputs.map(
    (output, i) => new Set([...operationsOf(output).map(surfaceLabel), ...linesOf(surfaces[i] ?? [])]),
  );
  const rowFor = (label: string): Row => ({ label, shown: seen.map((lines) => lines.has(label)) });

  const inputs = [...new Set([source, ...columns.map((column) => column.job.input.index.source)])];
  const operations = new Map(inputs.flatMap(operationsOf).map((operation) => [surfaceLabel(operation), operation]));
  const differing = new Map<string | undefined, Set<string>>();
  for (const { label, isOperation, lines } of new Set(surfaces.flat())) {
    for (const line of lines.keys())
      if (!operations.has(line) && !seen.every((all) => all.has(line)))
        remember(differing, isOperation ? label : undefined, () => new Set()).add(line);
  }
  const under = (label?: string): Row[] => [...(differing.get(label) ?? [])].sort().map(rowFor);

  const groups = new Map<string, Row[]>();
  for (const [label, { tags }] of operations)
    for (const row of [rowFor(label), ...under(label)]) append(groups, tags[0] ?? UNTAGGED, row);
  return {
    columns: columns.map(({ name }) => name),
    groups: [...byTag(groups), [REST, under()] as const]
      .map(([name, rows]) => ({ name, rows }))
      .filter(({ rows }) => rows.length > 0),
  };
}

/** In the order of the alphabet, with the untagged last. */
export function byTag<T>(groups: ReadonlyMap<string, T>): [string, T][] {
  return [...groups].sort(([a], [b]) => Number(a === UNTAGGED) - Number(b === UNTAGGED) || a.localeCompare(b, 'en'));
}
