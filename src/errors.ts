/** The kinds of failure. A code keeps its meaning from release to release; messages may improve. */
export type ErrorCode =
  | 'invalid-document'
  | 'unsupported-version'
  | 'cyclic-document'
  | 'external-path-item'
  | 'invalid-rules'
  | 'invalid-config'
  | 'invalid-options'
  | 'invalid-overlay'
  | 'invalid-lock'
  | 'lock-exceeded'
  | 'stale-output'
  | 'strict'
  | 'limit-exceeded'
  | 'syntax-error'
  | 'duplicate-key'
  | 'unsupported-encoding'
  | 'unresolved-file'
  | 'outside-root'
  | 'read-failed'
  | 'write-failed'
  | 'missing-peer';

export const WARNING_CODES = [
  'unmatched-selector',
  'no-operations',
  'invalid-marker',
  'misspelled-marker',
  'misplaced-marker',
  'misspelled-name',
  'incomparable-version',
  'broken-reference',
  'external-reference',
  'required-input-hidden',
  'operation-dropped',
  'example-removed',
  'prose-mention',
  'leftover-name',
  'leftover-anchor',
  'meaning-changed',
  'undecidable-flag',
  'layout-lost',
  'invalid-update',
  'unchecked-security',
] as const;

/** The kinds of warning; as stable as error codes. */
export type WarningCode = (typeof WARNING_CODES)[number];

/** Something that did not stop the run, but that the author should look at. */
export interface Warning extends FilePosition {
  /** What kind of warning it is. The rule `accept` can pick it by that. */
  code: WarningCode;
  /** A JSON Pointer into the input; empty when the warning is about the rules or the whole document. */
  pointer: string;
  /** What is wrong and how to mend it, for people. The wording may change between releases. */
  message: string;
  /** The hidden name, the mask or the marker that it is about. The rule `accept` can pick it by that. */
  name?: string;
}

/** Where in a file something stands. Lines and columns count from 1. */
export interface FilePosition {
  /** The path or the URL of the file. */
  file?: string | undefined;
  /** The line, from 1. */
  line?: number | undefined;
  /** The column, from 1. */
  column?: number | undefined;
}

/** `file:line:column`, or nothing. */
export function positionOf({ file, line, column }: FilePosition): string {
  return line === undefined ? '' : `${file ?? '<input>'}:${line}:${column}`;
}

const BRAND = Symbol.for('openapi-sieve.error');

/** What a {@link SieveError} may carry besides its code and message. */
export interface ErrorDetails extends FilePosition {
  /** A JSON Pointer to the part that is at fault. */
  pointer?: string;
  /** The warnings that failed a `strict` run. */
  warnings?: readonly Warning[];
  /** The error that led to this one. */
  cause?: unknown;
}

/**
 * The one error that this package throws for bad input.
 *
 * @example
 * try { filter(document, rules); } catch (error) {
 *   if (error instanceof SieveError) console.error(error.code, error.pointer);
 * }
 */
export class SieveError extends Error {
  /** Always `SieveError`. */
  override readonly name = 'SieveError';
  /** What kind of failure it is. Programs should test this, and not the message. */
  readonly code: ErrorCode;
  /** A JSON Pointer into the document, or into the rules or config when those are at fault. */
  readonly pointer: string;
  /** The file that is at fault, if the input came from one. */
  readonly file: string | undefined;
  /** The line in that file, from 1. */
  readonly line: number | undefined;
  /** The column in that line, from 1. */
  readonly column: number | undefined;
  /** The warnings that failed a `strict` run. */
  readonly warnings: readonly Warning[];

  constructor(code: ErrorCode, message: string, details: ErrorDetails = {}) {
    const position = [details.file, details.line, details.column].filter((part) => part !== undefined).join(':');
    super(position ? `${position}: ${message}` : message, details.cause ? { cause: details.cause } : undefined);
    Object.defineProperty(this, BRAND, { value: true });
    this.code = code;
    this.pointer = details.pointer ?? '';
    this.file = details.file;
    this.line = details.line;
    this.column = details.column;
    this.warnings = details.warnings ?? [];
  }

  /** Each CommonJS entry point has its own copy of this class, and `instanceof` must not care which one threw. */
  static override [Symbol.hasInstance](value: unknown): boolean {
    if (this !== SieveError) return Function.prototype[Symbol.hasInstance].call(this, value);
    return typeof value === 'object' && value !== null && BRAND in value;
  }
}
