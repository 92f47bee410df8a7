// A matrix as text, Markdown or CSV. Names come from the document, and must stay text in each.
import { printable } from '../../report/terminal.js';
import type { Matrix } from './matrix.js';

export function toText({ columns, groups }: Matrix): string {
  const names = columns.map(printable);
  // The cells come first: some paths are wider than a terminal.
  const line = (cells: readonly string[], label: string): string =>
    [...cells.map((cell, i) => cell.padEnd(Math.max(3, names[i]!.length))), label].join('  ');
  const tables = groups.map(({ name, rows }) => [
    line(names, printable(name)),
    ...rows.map(({ label, shown }) =>
      line(
        shown.map((is) => (is ? 'yes' : '-')),
        `  ${label}`,
      ),
    ),
  ]);
  return `${tables.map((lines) => lines.join('\n')).join('\n\n')}\n`;
}

export function toMarkdown({ columns, groups }: Matrix): string {
  const cell = (text: string): string =>
    printable(text)
      .replace(/[\\`*_[\]<&~$@]|:(?=\/\/)|(?<=www)\./gi, '\\$&')
      .replaceAll('|', '&#124;');
  const line = (cells: readonly string[]): string => `| ${cells.join(' | ')} |\n`;
  const rows = groups.flatMap(({ name, rows }) =>
    rows.map(({ label, shown }) => line([cell(name), cell(label), ...shown.map((is) => (is ? 'yes' : '-'))])),
  );
  return [line(['tag', 'part', ...columns.map(cell)]), line(['---', '---', ...columns.map(() => ':-:')]), ...rows].join(
    '',
  );
}

export function toCsv({ columns, groups }: Matrix): string {
  const cell = (text: string): string => {
    // A spreadsheet takes these for the start of a formula, and may split a line at a semicolon too.
    const inert = printable(text).replace(/^(?=\s*[=+\-@])|(?<=;)(?=\s*[=+\-@])/g, "'");
    return /[",;]/.test(inert) ? `"${inert.replaceAll('"', '""')}"` : inert;
  };
  const rows = groups.flatMap(({ name, rows }) =>
    rows.map(({ label, shown }) => [name, label, ...shown.map((is) => (is ? 'yes' : 'no'))]),
  );
  return [['tag', 'part', ...columns], ...rows].map((cells) => `${cells.map(cell).join(',')}\n`).join('');
}
