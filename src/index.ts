export { SieveError } from './errors.js';
export type { ErrorCode, Warning, WarningCode } from './errors.js';
export type { PartKind } from './kinds.js';
export type { OperationSummary } from './openapi/operations.js';
export type { Removal } from './pipeline/check/removals.js';
export type {
  Accept,
  Convention,
  DocumentOptions,
  Features,
  KnownNames,
  Labels,
  Mark,
  MarkContext,
  MarkerNames,
  MarkFunction,
  OperationContext,
  RestrictionKind,
  Rules,
  Selector,
  SelectorObject,
  Server,
  SplitOptions,
  Viewer,
  When,
} from './rules/types.js';
export type { Explanation } from './views/checked.js';
export { compare } from './views/compare/compare.js';
export type { Comparison } from './views/compare/compare.js';
export { copyDocument } from './views/copy.js';
export type { CopyOptions } from './views/copy.js';
export { explain, filter, listOperations, split } from './views/filter.js';
export { findName } from './views/find-name.js';
export type { Hint, HintCode } from './views/hints/hint.js';
export { listNames } from './views/list-names.js';
export type { Names } from './views/list-names.js';
export { prepare } from './views/prepare.js';
export type { Prepared } from './views/prepare.js';
export type { SplitDocument } from './views/split.js';
export { stringifyJson } from './views/stringify.js';
export type { JsonOptions } from './views/stringify.js';
export { listSurface } from './views/surface/surface.js';
export type { SurfaceOptions } from './views/surface/surface.js';
export { why } from './views/why/why.js';
export type { Answer } from './views/why/why.js';
