// A matrix as one page, with no script and no outside request.
import { escape } from '../../../server/page/escape.js';
import { count, grouped } from '../../../wording.js';
import { printable } from '../../report/terminal.js';
import type { Matrix, Row } from './matrix.js';

const STYLE = `
body { margin: 0 24px 24px; font: 14px/1.4 system-ui, sans-serif; color: #1b1b1b; background: #fff; }
h1 { margin: 20px 0 4px; font-size: 22px; }
h2 { margin: 28px 0 8px; font-size: 17px; }
p, nav { margin: 0 0 12px; color: #555; }
nav a { margin-right: 10px; color: #0b5cad; white-space: nowrap; }
table { border-collapse: separate; border-spacing: 0; }
th, td { padding: 4px 10px; border-bottom: 1px solid #e2e2e2; text-align: left; vertical-align: top; }
thead th { position: sticky; top: 0; background: #1b1b1b; color: #fff; }
thead small { display: block; font-weight: normal; white-space: nowrap; }
tbody { scroll-margin-top: 48px; }
.group > * { background: #eceff3; color: #1b1b1b; font-size: 14px; font-weight: 600; }
th[scope=row] { min-width: 16em; max-width: 46em; font: 13px/1.5 ui-monospace, monospace; }
th[scope=row] span { white-space: nowrap; }
.field th[scope=row] { padding-left: 28px; color: #555; }
td { max-width: 16em; overflow-wrap: break-word; color: #666; font-size: 12px; }
td.shown { background: #d9f2df; color: #14532d; font-weight: 600; white-space: nowrap; }
tr:hover > th[scope=row] { background: #fff6d6; }
details { border-bottom: 1px solid #e2e2e2; }
summary { padding: 5px 0; cursor: pointer; font-weight: 600; }
summary small { margin-left: 8px; color: #555; font-weight: normal; font-size: 13px; }
details table { margin: 0 0 12px 16px; }
`;

type Group = Matrix['groups'][number];

const text = (words: string): string => escape(printable(words));

/** The rows that tell readers apart come first. Those that are alike for all are folded, by tag. */
export function toHtml({ title, columns, groups }: Matrix): string {
  // With one reader, what is hidden is the news.
  const differs = ({ shown }: Row): boolean => shown.includes(false) && (shown.includes(true) || shown.length === 1);
  // An operation stays with the fields under it.
  const leads = (row: Row, index: number, rows: readonly Row[]): boolean =>
    differs(row) || (row.isOperation && rows[index + 1]?.isOperation === false);
  const having = (test: typeof leads): Group[] =>
    groups.map(({ name, rows }) => ({ name, rows: rows.filter(test) })).filter(({ rows }) => rows.length > 0);
  const [differing, alike] = [having(leads), having((...row) => !leads(...row))];
  const all = operationsIn(groups);
  return `<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
<title>${text(title)}: who sees what</title>
<style>${STYLE}</style>
</head>
<body>
<h1>${text(title)}: who sees what</h1>
<p>${count(all.length, 'operation')}. A green cell is shown to that reader; any other says why it is hidden.</p>
<h2>Where readers differ: ${count(operationsIn(differing).length, 'operation')}</h2>
${differing.length > 0 ? differingTable(columns, differing, all) : '<p>All readers see the same.</p>'}
${alike.length > 0 ? `<h2>The same for all readers: ${count(operationsIn(alike).length, 'operation')}</h2>` : ''}
${alike.map((group) => folded(columns, group)).join('\n')}
</body>
</html>
`;
}

function operationsIn(groups: readonly Group[]): Row[] {
  return groups.flatMap(({ rows }) => rows.filter(({ isOperation }) => isOperation));
}

function differingTable(columns: readonly string[], groups: readonly Group[], all: readonly Row[]): string {
  const share = (column: number): string =>
    `${grouped(all.filter(({ shown }) => shown[column]).length)} of ${grouped(all.length)}`;
  const heads = columns.map((name, index) => `<th scope="col">${text(name)}<small>${share(index)}</small></th>`);
  const bodies = groups.map(({ name, rows }, index) => {
    const heading = `<tr class="group"><th scope="rowgroup" colspan="${columns.length + 1}">${text(name)}</th></tr>`;
    return `<tbody id="group-${index}">\n${[heading, ...rows.map(rowOf)].join('\n')}\n</tbody>`;
  });
  return `<nav aria-label="Tags">${groups.map(({ name }, index) => `<a href="#group-${index}">${text(name)}</a>`).join('\n')}</nav>
<table>
<thead><tr><th scope="col">Operation</th>${heads.join('')}</tr></thead>
${bodies.join('\n')}
</table>`;
}

function folded(columns: readonly string[], { name, rows }: Group): string {
  const shown = rows.filter((row) => row.shown.includes(true)).length;
  const counts = [
    shown > 0 && `${grouped(shown)} shown to all`,
    shown < rows.length && `${grouped(rows.length - shown)} hidden from all`,
  ];
  return `<details><summary>${text(name)}<small>${counts.filter(Boolean).join(', ')}</small></summary>
<table>
<thead><tr><th scope="col">Operation</th>${columns.map((column) => `<th scope="col">${text(column)}</th>`).join('')}</tr></thead>
<tbody>
${rows.map(rowOf).join('\n')}
</tbody>
</table>
</details>`;
}

function rowOf({ label, isOperation, shown, why }: Row): string {
  const cells = shown.map((is, column) => (is ? '<td class="shown">✓ shown</td>' : `<td>${text(why(column))}</td>`));
  return `<tr${isOperation ? '' : ' class="field"'}><th scope="row">${breakable(label)}</th>${cells.join('')}</tr>`;
}

/** A browser would also break a path at a hyphen. This lets it do so only before a slash, and between words. */
function breakable(label: string): string {
  const word = (written: string): string =>
    written
      .split(/(?=\/)/)
      .map((piece) => `<span>${text(piece)}</span>`)
      .join('<wbr>');
  return label
    .replace(/^(\S+) (?=\/)/, '$1\u00a0')
    .split(' ')
    .map(word)
    .join(' ')
    .replace('\u00a0</span><wbr>', ' </span>');
}
