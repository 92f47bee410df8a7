// Overlay files on an input. What they remove stays in it, noted, so that one run of the filter follows up both that and the rules.
import type { Warning } from '../../errors.js';
import { load, pathOf } from '../../files/disk/load.js';
import { located } from '../../files/syntax/parse.js';
import { DocumentIndex } from '../../openapi/document-index.js';
import { actionsOf } from '../../overlay/actions.js';
import { applyActions } from '../../overlay/apply.js';
import { Draft } from '../../overlay/draft.js';
import { noteRemovals } from '../../overlay/follow-up.js';
import type { Input } from '../../files/read.js';
import { basename } from 'node:path';

export async function overlaid(
  input: Input,
  files: readonly string[],
): Promise<{ index: DocumentIndex; warnings: Warning[] }> {
  const draft = new Draft(input.document);
  const warnings: Warning[] = [];
  for (const file of files) {
    const parsed = await load(pathOf(file), { verbatim: true });
    warnings.push(...located(parsed, () => applyActions(draft, actionsOf(parsed.value, basename(file)))));
  }
  noteRemovals(draft);
  return { index: new DocumentIndex(draft.document), warnings };
}
