// From a command's flags to its config, inputs and rules.
import { loadConfig } from '../../files/settings/read.js';
import { findConfig, readSetup, type Setup } from '../../project/setup.js';
import { progress } from '../report/terminal.js';
import { report } from '../report/warnings.js';
import { rulesOfFlags, type RuleFlags } from './rule-flags.js';

export type SetupFlags = RuleFlags & { config?: string; document?: string; quiet?: boolean };

/** The config is read if there is no input, or if a flag asks for it. */
export function configFileOf(input: string | undefined, { config, document }: SetupFlags): string | undefined {
  return config ?? (input === undefined || document !== undefined ? findConfig() : undefined);
}

export async function setUp(input: string | undefined, flags: SetupFlags): Promise<Setup> {
  const file = configFileOf(input, flags);
  return readSetup(file ? await loadConfig(file) : { config: {} }, {
    input,
    rulesFiles: flags.rules,
    rules: rulesOfFlags(flags),
    overlays: flags.overlay,
    root: flags.root,
    headers: flags.header,
    mend: flags.mend,
    listener: { progress, report },
  });
}
