// Writes a document in its source's layout, and checks the result.
import { SieveError, type Warning } from '../../errors.js';
import { parseText, type Parsed } from '../syntax/parse.js';
import { mentionsInComments } from './comments.js';
import { checkHeap } from './heap.js';
import { inLayout } from './layout.js';
import { isSame } from './pairing.js';

/** Nothing when the text would not be read back as the document. */
export function inSourceLayout(
  source: Parsed,
  document: object,
  onWarning: (warning: Warning) => void,
): string | undefined {
  checkHeap(source.text, source.file, 'layout');
  let text: string | undefined;
  try {
    text = inLayout(source.text, source.value, document);
    if (text === undefined || !isSame(parseText(text, undefined, source.syntax, source.numbers).value, document))
      return undefined;
  } catch (error) {
    if (error instanceof SieveError) return undefined;
    throw error;
  }
  for (const warning of mentionsInComments(source, document, text)) onWarning(warning);
  return text;
}
