import { extname } from 'node:path';
import { replaceFiles } from '../../../files/disk/replace-files.js';
import { readConfig, type Config } from '../../../files/settings/read.js';
import { lockBeside } from '../../drift/drift.js';
import { checkOutputs } from '../../output/outputs.js';
import { findConfig, openProject, overlaysOf, type ProjectFlags } from '../../input/project.js';
import { settingsOf } from '../../input/rule-flags.js';
import { count, endProgress, say } from '../../report/terminal.js';
import { printWarnings } from '../../report/warnings.js';
import { toHtml } from './html.js';
import { matrixOf } from './matrix.js';
import { toCsv, toMarkdown, toText } from './tables.js';

const WRITERS = { text: toText, markdown: toMarkdown, csv: toCsv, html: toHtml };
type Format = keyof typeof WRITERS;
const BY_ENDING: Record<string, Format> = { '.md': 'markdown', '.csv': 'csv', '.html': 'html', '.htm': 'html' };

export async function runMatrix(
  file: string | undefined,
  flags: ProjectFlags & { fields?: boolean; format?: Format; output?: string },
): Promise<void> {
  const configFile = file === undefined || flags.config ? findConfig(flags.config) : undefined;
  const config: Partial<Config> = configFile ? await readConfig(configFile) : {};
  const project = await openProject(config, configFile, flags, file);
  await printWarnings(project.shared, project.shared.warnings);
  const matrix = matrixOf(project, flags.fields === true);
  const { output = '-', format = BY_ENDING[extname(output).toLowerCase()] ?? 'text' } = flags;
  const text = WRITERS[format](matrix);
  endProgress();
  if (output === '-') return void process.stdout.write(text);
  const outputs = [{ name: 'matrix', file: output, text: () => text, summary: '', named: false }];
  const settings = [
    ...settingsOf(flags),
    ...overlaysOf(config),
    ...(configFile ? [configFile, lockBeside(configFile)] : []),
  ];
  checkOutputs(outputs, [file ?? config.input, ...project.shared.input.parts], settings);
  await replaceFiles(outputs);
  say(`Who sees what, for ${count(matrix.columns.length, 'reader')} -> ${output}`);
}
