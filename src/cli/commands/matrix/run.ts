import { extname } from 'node:path';
import { writeOutputs } from '../../../project/outputs.js';
import { withPositions } from '../../../project/positions.js';
import { unaccepted } from '../../../rules/accept.js';
import { count } from '../../../wording.js';
import { setUp, type SetupFlags } from '../../input/setup.js';
import { print, say } from '../../report/terminal.js';
import { report } from '../../report/warnings.js';
import { columnsOf } from './columns.js';
import { toHtml } from './html.js';
import { matrixOf } from './matrix.js';
import { toCsv, toMarkdown, toText } from './tables.js';

const WRITERS = { text: toText, markdown: toMarkdown, csv: toCsv };
type Format = keyof typeof WRITERS | 'html';
const BY_ENDING: Record<string, Format> = { '.md': 'markdown', '.csv': 'csv', '.html': 'html', '.htm': 'html' };

export async function runMatrix(
  file: string | undefined,
  flags: SetupFlags & { fields?: boolean; format?: Format; output?: string },
): Promise<void> {
  const setup = await setUp(file, flags);
  const { shared } = setup;
  if (!shared.rules.strict) report(withPositions(shared, unaccepted(shared.warnings, shared.rules)), shared.hints);
  const columns = columnsOf(setup);
  const { output = '-', format = BY_ENDING[extname(output).toLowerCase()] ?? 'text' } = flags;
  const text =
    format === 'html' ? toHtml(setup, columns) : WRITERS[format](matrixOf(setup, columns, flags.fields === true));
  if (output === '-') return print(text);
  await writeOutputs([{ name: 'matrix', file: output, text: () => text, named: false }], setup);
  say(`Who sees what, for ${count(columns.length, 'reader')} -> ${output}`);
}
