export { SieveError } from './errors.js';
export type { ErrorCode, Warning, WarningCode } from './errors.js';
export type { OperationSummary } from './openapi/operations.js';
export { explain, filter, listOperations } from './pipeline/filter.js';
export type { Explanation } from './pipeline/filter.js';
export type { Removal } from './pipeline/report.js';
export { split } from './pipeline/split.js';
export type { SplitDocument } from './pipeline/split.js';
export type {
  DocumentOptions,
  Features,
  Mark,
  MarkerNames,
  OperationContext,
  Rules,
  Selector,
  SelectorObject,
  SplitOptions,
  Viewer,
} from './rules/types.js';
