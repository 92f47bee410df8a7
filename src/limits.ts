/** Bounds on input, far above real use. docs/limits.md lists them for users. */
export const LIMITS = {
  fileBytes: 256 * 1024 * 1024,
  depth: 500,
  /** Values that YAML aliases, or references that are copied in, may add to a document. */
  expandedValues: 1_000_000,
  /** The keys and strings that overlays may add. */
  overlayBytes: 64 * 1024 * 1024,
  maskLength: 1024,
  globstars: 32,
} as const;
