// Both formats, for code that cannot wait for one to load.
import { stringifyYaml } from '../yaml/stringify.js';
import { JSON_SYNTAX, type Format, type Syntax } from './format.js';
import { locateInYaml } from '../yaml/locate.js';
import { parseYaml } from '../yaml/parse.js';

export const SYNTAXES: Readonly<Record<Format, Syntax>> = {
  json: JSON_SYNTAX,
  yaml: { format: 'yaml', parse: parseYaml, locate: locateInYaml, stringify: stringifyYaml },
};
