// The optional peers. Bundlers must not fail on one that is not installed: Next.js heeds the comment, and esbuild the
// `catch`, which has to follow the `import` directly.
import type * as Jose from 'jose';
import type * as OpenIdClient from 'openid-client';
import { SieveError } from '../errors.js';

export function loadJose(): Promise<typeof Jose> {
  return import(/* webpackIgnore: true */ 'jose').catch(explain('jose', 'bearerAuth'));
}

export function loadOpenIdClient(): Promise<typeof OpenIdClient> {
  return import(/* webpackIgnore: true */ 'openid-client').catch(explain('openid-client', 'oidcLogin'));
}

const explain =
  (name: string, purpose: string) =>
  (cause: NodeJS.ErrnoException): never => {
    throw cause.code === 'ERR_MODULE_NOT_FOUND' || cause.code === 'MODULE_NOT_FOUND'
      ? missingPeer(name, purpose, '', cause)
      : cause;
  };

export function missingPeer(name: string, purpose: string, more: string, cause?: unknown): SieveError {
  return new SieveError(
    'missing-peer',
    `${purpose} needs the package ${name}. Install it: npm install ${name}${more}`,
    { cause },
  );
}
