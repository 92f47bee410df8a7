// Documents from text and to text, with no file involved.
import type { OpenAPI, OpenAPIV2, OpenAPIV3, OpenAPIV3_1 } from 'openapi-types';
import { SieveError } from '../errors.js';
import { dialectOf } from '../openapi/dialect.js';
import type { Rules } from '../rules/types.js';
import { located, parseText, toText } from './syntax/parse.js';
import { checkedFormat, formatOfText, type Format } from './syntax/format.js';
import { SYNTAXES } from './syntax/both-formats.js';

/** A description in any version. The sections that only some versions have can be read without a cast. */
export type Description = OpenAPI.Document & {
  components?: OpenAPIV3.ComponentsObject | OpenAPIV3_1.ComponentsObject;
} & Pick<OpenAPIV3.Document, 'servers'> &
  Partial<Pick<OpenAPIV3_1.Document, 'webhooks' | 'jsonSchemaDialect'>> &
  Pick<
    OpenAPIV2.Document,
    | 'basePath'
    | 'consumes'
    | 'definitions'
    | 'host'
    | 'parameters'
    | 'produces'
    | 'responses'
    | 'schemes'
    | 'securityDefinitions'
  >;

/** The options of `parseDocument`, which `readDocument` and `fetchDocument` take too. */
export interface ParseOptions {
  /** The `markers` rule, if it renames a marker: an unquoted `1.10` is a version under that name too, and the bundler knows it. */
  markers?: Rules['markers'];
}

/** The options of `stringifyDocument`. */
export interface StringifyOptions {
  /** Default: `'json'`. */
  format?: Format | undefined;
}

/**
 * Parses JSON or YAML, whichever the content is. It reads no file, so references to other files stay as they are.
 *
 * @throws {@link SieveError} if the text cannot be parsed, is no OpenAPI description, or is past a limit.
 * @example
 * const document = parseDocument('openapi: 3.1.0\ninfo: { title: Shop, version: 1.10 }\npaths: {}');
 */
export function parseDocument<T extends object = Description>(
  content: string | Uint8Array,
  options: ParseOptions = {},
): T {
  if (typeof content !== 'string' && !ArrayBuffer.isView(content)) {
    throw new SieveError('invalid-document', 'parseDocument takes text or bytes. An object needs no parsing.');
  }
  const text = toText(content, undefined);
  const parsed = parseText(text, undefined, SYNTAXES[formatOfText(text)], { markers: options.markers });
  located(parsed, () => dialectOf(parsed.value));
  return parsed.value as T;
}

/**
 * A document as text. Numbers keep their digits, and YAML is written so that a 1.1 reader sees the same values.
 *
 * @throws {@link SieveError} if the document contains itself, or has a value that the format cannot hold.
 * @example
 * const yaml = stringifyDocument(document, { format: 'yaml' });
 */
export function stringifyDocument(document: object, options: Format | StringifyOptions = {}): string {
  const format = (typeof options === 'string' ? options : options.format) ?? 'json';
  dialectOf(document);
  return SYNTAXES[checkedFormat(format)].stringify(document);
}
