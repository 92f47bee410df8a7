// Who sees what, as a table.
import { append, isObject, remember, valueText } from '../../../openapi/json.js';
import { operationsOf } from '../../../openapi/operations.js';
import type { Place } from '../../../openapi/place.js';
import { Source } from '../../../openapi/source.js';
import type { Setup } from '../../../project/setup.js';
import { linesOf, surfaceLabel, Surfaces } from '../../../views/surface/surface.js';
import { columnsOf, explainer, type Column } from './columns.js';

export interface Matrix {
  readonly title: string;
  readonly columns: readonly string[];
  /** By an operation's first tag. */
  readonly groups: readonly { readonly name: string; readonly rows: readonly Row[] }[];
}

export interface Row {
  readonly label: string;
  readonly isOperation: boolean;
  readonly shown: readonly boolean[];
  /** Why the column at an index lacks it. */
  why(column: number): string;
}

const UNTAGGED = '(no tag)';
const REST = '(components and the rest)';

/** @param fields Add the other lines of the surface that differ between columns. */
export function matrixOf(setup: Setup, fields: boolean): Matrix {
  const columns = columnsOf(setup);
  const { source } = setup.shared.input.index;
  const shared = new Surfaces(1);
  const outputs = columns.map(({ view }) => new Source(view.document));
  const surfaces = fields ? outputs.map((output) => shared.sectionsOf(output)) : [];
  const seen = outputs.map(
    (output, i) => new Set([...operationsOf(output).map(surfaceLabel), ...linesOf(surfaces[i] ?? [])]),
  );
  const whys = columns.map(whyFor(fields));
  const rowFor = (label: string, operation: string | undefined): Row => ({
    label,
    isOperation: label === operation,
    shown: seen.map((lines) => lines.has(label)),
    why: (column) => whys[column]!(operation === undefined || seen[column]!.has(operation) ? label : operation),
  });

  const inputs = [...new Set([source, ...columns.map((column) => column.source)])];
  const operations = new Map(inputs.flatMap(operationsOf).map((operation) => [surfaceLabel(operation), operation]));
  const differing = new Map<string | undefined, Set<string>>();
  for (const { label, isOperation, lines } of new Set(surfaces.flat())) {
    for (const line of lines.keys())
      if (!operations.has(line) && !seen.every((all) => all.has(line)))
        remember(differing, isOperation ? label : undefined, () => new Set()).add(line);
  }
  const under = (label?: string): Row[] => [...(differing.get(label) ?? [])].sort().map((line) => rowFor(line, label));

  const groups = new Map<string, Row[]>();
  for (const [label, { tags }] of operations)
    for (const row of [rowFor(label, label), ...under(label)]) append(groups, tags[0] ?? UNTAGGED, row);
  const ordered = [...groups].sort(
    ([a], [b]) => Number(a === UNTAGGED) - Number(b === UNTAGGED) || a.localeCompare(b, 'en'),
  );
  const { info } = source.root.fields;
  return {
    title: isObject(info) && info.title ? valueText(info.title) : 'API',
    columns: columns.map(({ name }) => name),
    groups: [...ordered, [REST, under()] as const]
      .map(([name, rows]) => ({ name, rows }))
      .filter(({ rows }) => rows.length > 0),
  };
}

function whyFor(fields: boolean): (column: Column) => (label: string) => string {
  const places = new Map<Source, Map<string, Place>>();
  const placesIn = (source: Source): Map<string, Place> =>
    new Map([
      ...(fields ? new Surfaces(1).sectionsOf(source).flatMap(({ lines }) => [...lines]) : []),
      ...operationsOf(source).map((operation) => [surfaceLabel(operation), operation.place] as const),
    ]);
  return (column) => {
    const explain = explainer(column);
    return (label) => {
      const place = remember(places, column.source, placesIn).get(label);
      return place ? explain(place) : 'not in its description';
    };
  };
}
