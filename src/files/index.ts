export { ExactNumber } from './exact-number.js';
export type { Format } from './parse.js';
export { parseDocument, readDocument } from './read.js';
export type { ParseOptions, ReadOptions } from './read.js';
export { readConfig, readRules } from './settings.js';
export type { Config, ReadRulesOptions } from './settings.js';
export { stringifyDocument, writeDocument } from './write.js';
export type { StringifyOptions, WriteOptions } from './write.js';
