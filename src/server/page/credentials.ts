// Runs in the browser, sent there as its own source text: it may use nothing from outside its function.

/** One entry of Swagger UI's store of credentials. */
export interface Authorization {
  schema?: { type?: string; scheme?: string; in?: string; name?: string };
  value?: string | { username?: string; password?: string };
  token?: { access_token?: string };
}

/** Puts the reader's credentials on a request for a document, as Swagger UI does on a call to the API. */
export function attachCredentials(authorizations: Record<string, Authorization>, url: URL, headers: Headers): void {
  for (const { schema = {}, value, token } of Object.values(authorizations)) {
    if (token?.access_token) {
      headers.set('authorization', `Bearer ${token.access_token}`);
    } else if (typeof value === 'object') {
      const bytes = new TextEncoder().encode(`${value.username ?? ''}:${value.password ?? ''}`);
      headers.set('authorization', `Basic ${btoa(String.fromCharCode(...bytes))}`);
    } else if (value && schema.type === 'http') {
      headers.set('authorization', `${/^bearer$/i.test(schema.scheme ?? '') ? 'Bearer' : schema.scheme} ${value}`);
    } else if (value && schema.name && schema.in === 'header') {
      headers.set(schema.name, value);
    } else if (value && schema.name && schema.in === 'query') {
      url.searchParams.set(schema.name, value);
    }
  }
}
