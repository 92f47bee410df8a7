// A matrix as one page, with no script and no outside request.
import { escape } from '../../../server/page/escape.js';
import { count, grouped, printable } from '../../report/terminal.js';
import type { Matrix, Row } from './matrix.js';

const STYLE = `
body { margin: 0 24px 24px; font: 14px/1.4 system-ui, sans-serif; color: #1b1b1b; background: #fff; }
h1 { margin: 20px 0 4px; font-size: 22px; }
p, nav { margin: 0 0 12px; color: #555; }
nav a { margin-right: 10px; color: #0b5cad; white-space: nowrap; }
table { border-collapse: separate; border-spacing: 0; }
th, td { padding: 4px 10px; border-bottom: 1px solid #e2e2e2; text-align: left; vertical-align: top; }
thead th { position: sticky; top: 0; background: #1b1b1b; color: #fff; }
thead small { display: block; font-weight: normal; white-space: nowrap; }
tbody { scroll-margin-top: 48px; }
.group > * { background: #eceff3; color: #1b1b1b; font-size: 14px; font-weight: 600; }
th[scope=row] { min-width: 16em; max-width: 46em; font: 13px/1.5 ui-monospace, monospace; overflow-wrap: anywhere; }
.field th[scope=row] { padding-left: 28px; color: #555; }
td { max-width: 16em; overflow-wrap: break-word; color: #666; font-size: 12px; }
td.shown { background: #d9f2df; color: #14532d; font-weight: 600; white-space: nowrap; }
tr:hover > th[scope=row] { background: #fff6d6; }
`;

const text = (words: string): string => escape(printable(words));

export function toHtml({ title, columns, groups }: Matrix): string {
  const operations = (rows: readonly Row[]): Row[] => rows.filter(({ isOperation }) => isOperation);
  const share = (rows: readonly Row[], column: number): string =>
    rows.length > 0 ? `${grouped(rows.filter(({ shown }) => shown[column]).length)} of ${grouped(rows.length)}` : '';
  const all = operations(groups.flatMap(({ rows }) => rows));
  const heads = columns.map((name, i) => `<th scope="col">${text(name)}<small>${share(all, i)}</small></th>`);
  const bodies = groups.map(({ name, rows }, index) => {
    const shares = columns.map((_, i) => `<td>${share(operations(rows), i)}</td>`);
    const heading = `<tr class="group"><th scope="rowgroup">${text(name)}</th>${shares.join('')}</tr>`;
    return `<tbody id="group-${index}">\n${[heading, ...rows.map(rowOf)].join('\n')}\n</tbody>`;
  });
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
<nav aria-label="Tags">${groups.map(({ name }, index) => `<a href="#group-${index}">${text(name)}</a>`).join('\n')}</nav>
<table>
<thead><tr><th scope="col">Operation</th>${heads.join('')}</tr></thead>
${bodies.join('\n')}
</table>
</body>
</html>
`;
}

function rowOf({ label, isOperation, shown, why }: Row): string {
  const cells = shown.map((is, column) => (is ? '<td class="shown">✓ shown</td>' : `<td>${text(why(column))}</td>`));
  return `<tr${isOperation ? '' : ' class="field"'}><th scope="row">${text(label)}</th>${cells.join('')}</tr>`;
}
