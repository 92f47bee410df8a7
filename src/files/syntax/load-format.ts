import { JSON_SYNTAX, type Format, type Syntax } from './format.js';

/** A command that meets only JSON never loads a YAML library. both-formats.ts has both at hand. */
export async function loadSyntax(format: Format): Promise<Syntax> {
  return format === 'json' ? JSON_SYNTAX : (await import('./both-formats.js')).SYNTAXES.yaml;
}
