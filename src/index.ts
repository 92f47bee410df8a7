export { SieveError } from './errors.js';
export type { ErrorCode, Warning, WarningCode } from './errors.js';
export type { OperationSummary } from './openapi/operations.js';
export type { Removal } from './pipeline/check/removals.js';
export type {
  Accept,
  Convention,
  DocumentOptions,
  Features,
  Mark,
  MarkContext,
  MarkerNames,
  MarkFunction,
  OperationContext,
  Rules,
  Selector,
  SelectorObject,
  SplitOptions,
  Viewer,
  When,
} from './rules/types.js';
export { explain, filter, listOperations, split } from './views/filter.js';
export { prepare } from './views/prepare.js';
export type { Explanation, Prepared } from './views/prepare.js';
export type { SplitDocument } from './views/split.js';
export { listSurface } from './views/surface/surface.js';
export type { SurfaceOptions } from './views/surface/surface.js';
