/** The kinds of hint. A code keeps its meaning from release to release. */
export type HintCode =
  | 'unknown-name'
  | 'unread-marker'
  | 'twin-schema'
  | 'flattened-field'
  | 'several-targets'
  | 'path-prefix'
  | 'media-type-wildcard'
  | 'preflight-left'
  | 'only-errors'
  | 'no-viewer'
  | 'layered-settings'
  | 'operation-id-as-tag'
  | 'trailing-slash'
  | 'idle-value'
  | 'lost-body'
  | 'layout-lost'
  | 'lock';

/** Advice that is short of a warning. It fails nothing, even under `strict`. */
export interface Hint {
  /** What kind of hint it is. */
  code: HintCode;
  /** What may be wrong, and the rule that would do what was probably meant. The wording may change between releases. */
  message: string;
}

/** Gives hints with one code. */
export function hints(code: HintCode, messages: Iterable<string>): Hint[] {
  return [...new Set(messages)].map((message) => ({ code, message }));
}
