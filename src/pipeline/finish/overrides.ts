// What a named document, or a group of a `split`, says of itself. Its texts may have passages like any other.
import type { Warning } from '../../errors.js';
import { mayHoldPassage } from '../../openapi/data-scans.js';
import { isObject, type JsonObject } from '../../openapi/json.js';
import type { Place } from '../../openapi/place.js';
import type { Server } from '../../rules/types.js';
import { withoutPassages } from '../mend/text/passages.js';
import type { Subject } from '../subject.js';
import type { Finished } from './step.js';

export interface Overrides {
  /** Laid over the description's `info`. */
  readonly info: JsonObject;
  readonly servers?: readonly Server[] | undefined;
}

/** It is given the filtered document. */
export type OverridesFor = (document: JsonObject) => Overrides;

export function withOverrides(subject: Subject, document: JsonObject, overrides: Overrides): Finished {
  const { root } = subject.index.source;
  const warnings: Warning[] = [];
  const cut = (value: unknown, place: Place): unknown => {
    if (Array.isArray(value)) return value.map((item) => cut(item, place));
    if (isObject(value))
      return Object.fromEntries(
        Object.entries(value).map(([key, inner]) => [key, cut(inner, place.child(key) ?? place)]),
      );
    if (!mayHoldPassage(value)) return value;
    const result = withoutPassages(subject, value, place);
    warnings.push(...result.warnings);
    return result.text;
  };

  const given = Object.entries(overrides.info).filter(([, value]) => value !== undefined);
  const own = cut(Object.fromEntries(given), root.child('info') ?? root) as JsonObject;
  const info = { ...(isObject(document.info) && document.info), ...own };
  const titled = given.length > 0 ? { ...document, info } : document;
  if (!overrides.servers) return { document: titled, warnings };
  const servers = cut(overrides.servers, root.child('servers') ?? root) as Server[];
  const isSwagger = subject.index.source.dialect === '2.0';
  return { document: isSwagger ? withHost(titled, servers) : { ...titled, servers }, warnings };
}

/** Swagger 2.0 has one host, so the first server gives it. Others at the same address add their schemes. */
function withHost(document: JsonObject, servers: readonly Server[]): JsonObject {
  const addresses = servers.map(({ url, variables }) => {
    const filled = url.replace(/\{([^{}]*)\}/g, (whole, name: string) => variables?.[name]?.default ?? whole);
    const [, scheme, host, path = ''] = /^(?:(?:(\w+):)?\/\/([^/]*))?(.*?)\/?$/.exec(filled) ?? [];
    return { scheme, host, basePath: path.replace(/^\/?/, '/') };
  });
  const { host, basePath } = addresses[0] ?? {};
  const schemes = addresses.flatMap((one) => (one.host === host && one.basePath === basePath && one.scheme) || []);
  const fields = { ...document, host, basePath, schemes: schemes.length > 0 ? [...new Set(schemes)] : undefined };
  return Object.fromEntries(Object.entries(fields).filter(([, value]) => value !== undefined));
}
