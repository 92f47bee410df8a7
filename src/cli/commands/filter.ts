import { SieveError } from '../../errors.js';
import { replaceFiles } from '../../files/disk/replace-files.js';
import { formatOfName } from '../../files/syntax/format.js';
import { heed, makeDocument, notesOn } from '../../project/documents.js';
import { isAmong, refuseToReplace } from '../../project/outputs.js';
import { summary, textOf, type TextOptions } from '../../project/text.js';
import { count } from '../../wording.js';
import { setUp, type SetupFlags } from '../input/setup.js';
import { print, say } from '../report/terminal.js';

export async function runFilter(input: string, flags: SetupFlags & TextOptions & { output?: string }): Promise<void> {
  const setup = await setUp(input, flags);
  const output = flags.output === '-' ? undefined : flags.output;
  if (output !== undefined) refuseToReplace(output, setup);
  const format = flags.format ?? formatOfName(output ?? '');
  if (flags.minify && format === 'yaml')
    throw new SieveError('invalid-options', '--minify writes JSON, but the output is YAML.');
  const made = makeDocument(setup.shared);
  const notes = notesOn(made);
  // On a terminal, the warnings are not to scroll away with the document.
  if (made.job.rules.strict) heed(made.job, notes);
  const text = await textOf(made, { ...flags, format });
  if (output === undefined) print(text);
  else await replaceFiles([{ file: output, text: () => text }]);
  if (!made.job.rules.strict) heed(made.job, notes);
  if (output !== undefined && isAmong(output, setup.inputFiles))
    say(`Replaced the input ${output} with the filtered document.`);
  const warned = notes.warnings.length > 0 ? `, ${count(notes.warnings.length, 'warning')}` : '';
  if (!flags.quiet)
    say(`Kept ${summary(made, flags, Buffer.byteLength(text))}${warned}${output ? ` -> ${output}` : ''}`);
}
