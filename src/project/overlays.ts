// Overlay files on an input. What they remove stays in it, noted, so that one run of the filter follows up both that and
// the rules.
import { basename } from 'node:path';
import type { Warning } from '../errors.js';
import { load, pathOf } from '../files/disk/load.js';
import type { Written } from '../files/locate.js';
import type { Input } from '../files/read.js';
import type { OverlayFile, SettingsFile } from '../files/settings/read.js';
import { located, type Parsed } from '../files/syntax/parse.js';
import { actionsOf, type Action } from '../overlay/actions.js';
import { applyActions } from '../overlay/apply.js';
import { Draft } from '../overlay/draft.js';
import { noteRemovals } from '../overlay/follow-up.js';
import { harmDone } from '../overlay/harm.js';
import { keepRequiredFields } from '../overlay/required.js';
import { MarkerKeys } from '../rules/marker-names.js';
import type { Rules } from '../rules/types.js';

export async function overlaid(
  input: Input,
  overlays: readonly OverlayFile[],
  rules: Rules,
): Promise<{ input: Input; warnings: Warning[]; settings: SettingsFile[] }> {
  const draft = new Draft(input.document);
  const warnings: Warning[] = [];
  const settings: SettingsFile[] = [];
  const files = new Map<Action, Parsed>();
  for (const { file, mend = true } of overlays) {
    const parsed = await load(pathOf(file), { verbatim: true });
    settings.push({ file, parsed });
    const actions = located(parsed, () => actionsOf(parsed.value, basename(file)));
    for (const action of actions) files.set(action, parsed);
    warnings.push(...located(parsed, () => applyActions(draft, actions, mend)));
  }
  warnings.push(
    ...keepRequiredFields(draft),
    ...harmDone(input.document, draft, new MarkerKeys(rules.markers, rules.conventions)),
  );
  noteRemovals(draft);

  const originOf = (keys: readonly string[]): Written => {
    const writing = draft.writingOf(keys);
    const file = writing && files.get(writing.action);
    if (!file) return input.originOf(keys);
    const { action } = writing;
    return {
      file,
      keys: action.copy ? action.keysOf('copy') : [...action.keysOf('update'), ...writing.keys.map(String)],
    };
  };
  return { input: { ...input, document: draft.document, originOf }, warnings, settings };
}
