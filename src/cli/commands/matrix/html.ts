// Who sees what, as one page with no script and no outside request. It leads with what each reader gains.
import { append, valueAt, valueText } from '../../../openapi/json.js';
import type { Setup } from '../../../project/setup.js';
import { escape } from '../../../server/page/escape.js';
import { count, grouped } from '../../../wording.js';
import { printable } from '../../report/terminal.js';
import { columnsOf } from './columns.js';
import { differenceOf, pairingsOf, type Difference } from './gains.js';
import { byTag } from './matrix.js';
import { partsOf, Reader, type Part } from './parts.js';
import { STYLE } from './style.js';

/** A longer list starts out folded. */
const MOST_OPEN = 60;

const text = (words: string): string => escape(printable(words));

export function toHtml(setup: Setup, columns = columnsOf(setup)): string {
  const title = text(valueText(valueAt(setup.shared.input.document, ['info', 'title']) || 'API'));
  const readers = columns.map((made) => new Reader(made));
  const pairings = pairingsOf(readers);
  const parts = partsOf([...new Set([...readers, ...pairings.map(({ baseline }) => baseline)])]);
  const differences = pairings
    .map((pairing) => differenceOf(pairing, parts))
    .filter(({ isBetween, isSame }) => !(isBetween && isSame));
  const hidden = parts.filter((part) => !readers.some((reader) => reader.shows(part)));
  const whyHidden = (part: Part): string =>
    (readers.find((reader) => reader.showsHolderOf(part)) ?? readers[0])?.why(part) ?? '';
  const isAlike = differences.length > 0 && differences.every(({ isSame }) => isSame);
  return `<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
<title>${title}: who sees what</title>
<style>${STYLE}</style>
</head>
<body>
<h1>${title}: who sees what</h1>
<p>A field is a property, a parameter, an enum value, a response or the like. This page names all that is hidden, so do not publish it.</p>
${isAlike ? '<p>All readers see the same.</p>' : overview(differences)}
${differences.map(section).join('\n')}
<h2 id="hidden">Hidden from every reader: ${countsOf(hidden)}</h2>
${listOf(hidden, 'Why', whyHidden)}
<h2 id="all">Each part, for each reader</h2>
${tablesOf(readers, parts)}
</body>
</html>
`;
}

/** `2 operations, 1 field` */
function countsOf(parts: readonly Part[]): string {
  const counts = (['operation', 'field', 'schema'] as const).map(
    (sort) => [parts.filter((part) => part.sort === sort).length, sort] as const,
  );
  return counts.flatMap(([number, sort]) => (number > 0 ? count(number, sort) : [])).join(', ') || 'nothing';
}

function table(heads: readonly string[], rows: readonly string[]): string {
  return `<table>\n<thead><tr>${heads.map((head) => `<th scope="col">${text(head)}</th>`).join('')}</tr></thead>\n<tbody>\n${rows.join('\n')}\n</tbody>\n</table>`;
}

/** A path may break before any slash. */
function row(label: string, cells: readonly string[]): string {
  return `<tr><th scope="row">${text(label).replace(/(?<=\S)\//g, '<wbr>/')}</th>${cells.join('')}</tr>`;
}

function overview(differences: readonly Difference[]): string {
  if (differences.length === 0) return '';
  const rows = differences.map(({ reader, baseline, gained, lacking, isSame }, index) => {
    const lacks = lacking.length > 0 ? `; lacks ${countsOf(lacking)}` : '';
    const gains =
      gained.length + lacking.length === 0 && !isSame ? 'no part, but differs in details' : countsOf(gained) + lacks;
    return `<tr><th scope="row"><a href="#reader-${index}">${text(reader.name)}</a></th><td>${text(baseline.name)}</td><td>${gains}</td></tr>`;
  });
  return table(['Reader', 'Beside', 'Gains'], rows);
}

function section({ reader, baseline, gained, lacking, isSame, isBetween }: Difference, index: number): string {
  const heading = `<h2 id="reader-${index}">${text(reader.name)}, beside ${text(baseline.name)}</h2>`;
  if (isSame) return `${heading}\n<p>Both see the same.</p>`;
  if (gained.length + lacking.length === 0)
    return `${heading}\n<p>Both have the same operations, fields and schemas. They differ in details, such as examples, texts or links. <code>openapi-sieve explain</code> lists those.</p>`;
  const under = (verb: string, parts: readonly Part[], without: Reader): string =>
    parts.length > 0
      ? `<h3>${verb} ${countsOf(parts)}</h3>\n${listOf(parts, `Why ${without.name} lacks it`, (part) => without.why(part), isBetween)}`
      : '';
  return [heading, under('Gains', gained, baseline), under('Lacks', lacking, reader)].join('\n');
}

/** Schemas that only come along with other parts are named in one folded line. */
function listOf(parts: readonly Part[], head: string, why: (part: Part) => string, isFolded = false): string {
  const reasons = parts.map((part) => ({ part, reason: why(part) }));
  const along = reasons.filter(({ part, reason }) => part.sort === 'schema' && reason === 'unused');
  const rows = reasons
    .filter((one) => !along.includes(one))
    .map(({ part, reason }) => row(part.label, [`<td>${text(reason)}</td>`]));
  const list = rows.length > 0 ? table(['Part', head], rows) : '';
  return [
    list && (isFolded || rows.length > MOST_OPEN) ? folded(count(rows.length, 'part'), '', list) : list,
    along.length > 0
      ? folded(
          count(along.length, 'schema'),
          'with no rule of their own',
          `<p>${along.map(({ part }) => text(part.label)).join(', ')}</p>`,
        )
      : '',
  ].join('\n');
}

function folded(title: string, note: string, content: string): string {
  return `<details><summary>${text(title)}<small>${note}</small></summary>\n${content}\n</details>`;
}

/** The operations by tag, and then the fields. The table may be wider than the screen, so the keyboard can scroll it. */
function tablesOf(readers: readonly Reader[], parts: readonly Part[]): string {
  const groups = new Map<string, Part[]>();
  for (const part of parts) if (part.tag !== undefined) append(groups, part.tag, part);
  const fields = parts.filter(({ sort }) => sort === 'field');
  const all: [string, Part[]][] = [
    ...byTag(groups),
    ...(fields.length > 0 ? [['Fields that a reader lacks', fields] as [string, Part[]]] : []),
  ];
  const tables = all.map(([name, own]) => {
    const rows = own.map((part) =>
      row(
        part.label,
        readers.map((reader) =>
          reader.shows(part) ? '<td class="shown">✓ shown</td>' : `<td>${text(reader.why(part))}</td>`,
        ),
      ),
    );
    const differing = own.filter((part) => new Set(readers.map((reader) => reader.shows(part))).size > 1).length;
    const content = `<div class="wide" role="region" aria-label="${text(name)}" tabindex="0">${table(['Part', ...readers.map((reader) => reader.name)], rows)}</div>`;
    return folded(name, `readers differ in ${grouped(differing)} of ${grouped(own.length)}`, content);
  });
  return tables.join('\n');
}
