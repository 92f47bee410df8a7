// Both formats, for code that cannot wait for one to load.
import { stringifyYaml } from './stringify-yaml.js';
import { JSON_SYNTAX, type Format, type Syntax } from './syntax.js';
import { locateInYaml } from './yaml-locate.js';
import { parseYaml } from './yaml.js';

export const SYNTAXES: Readonly<Record<Format, Syntax>> = {
  json: JSON_SYNTAX,
  yaml: { format: 'yaml', parse: parseYaml, locate: locateInYaml, stringify: stringifyYaml },
};
