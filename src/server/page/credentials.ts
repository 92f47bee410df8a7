// Runs in the browser, sent there as its own source text: it may use nothing from outside its function.
import type { Credential } from '../auth/authenticator.js';

/** One entry of Swagger UI's store of credentials. */
export interface Authorization {
  schema?: { type?: string; scheme?: string; in?: string; name?: string };
  value?: string | { username?: string; password?: string };
  token?: { access_token?: string };
}

/**
 * Puts the reader's credentials on a request for a document, as Swagger UI does on a call to the API.
 *
 * @param reads What the server reads, if that is known. Any other credential is the API's alone, and would only push
 * aside the one that the browser sends by itself.
 */
export function attachCredentials(
  authorizations: Record<string, Authorization>,
  url: URL,
  headers: Headers,
  reads?: readonly Credential[],
): void {
  const isRead = (where: string, name: string, text: string): boolean =>
    reads?.some((one) =>
      one.type === 'http'
        ? where === 'header' &&
          name.toLowerCase() === 'authorization' &&
          text.toLowerCase().startsWith(`${one.scheme} `)
        : one.in === where && one.name.toLowerCase() === name.toLowerCase(),
    ) ?? true;
  const put = (where: string, name: string, text: string): unknown =>
    isRead(where, name, text) && (where === 'header' ? headers : url.searchParams).set(name, text);
  for (const { schema = {}, value, token } of Object.values(authorizations)) {
    if (token?.access_token) {
      put('header', 'authorization', `Bearer ${token.access_token}`);
    } else if (typeof value === 'object') {
      const bytes = new TextEncoder().encode(`${value.username ?? ''}:${value.password ?? ''}`);
      put('header', 'authorization', `Basic ${btoa(String.fromCharCode(...bytes))}`);
    } else if (value && schema.type === 'http') {
      put('header', 'authorization', `${/^bearer$/i.test(schema.scheme ?? '') ? 'Bearer' : schema.scheme} ${value}`);
    } else if (value && schema.name && (schema.in === 'header' || schema.in === 'query')) {
      put(schema.in, schema.name, value);
    }
  }
}
