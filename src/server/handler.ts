import { SieveError } from '../errors.js';
import { percentDecode } from '../openapi/pointer.js';
import type { GivenViewer } from './auth/authenticator.js';
import { Gate } from './auth/gate.js';
import { send } from './content.js';
import {
  fail,
  notFound,
  textReply,
  toHandler,
  toResponse,
  type AppUser,
  type CallbackContext,
  type Incoming,
  type Reply,
  type RequestContext,
  type Serve,
} from './exchange.js';
import { currentFlags, readerRules } from './inputs.js';
import { badOption, checkOptions, DOCS_FIELDS, type DocsOptions } from './options.js';
import { folderOf, isAsset, isPopup, Page } from './page/page.js';
import type { DocumentIndex } from '../openapi/document-index.js';
import { Views, type Wanted } from './views/views.js';

/** From a web-standard Request to a Response. A path outside `basePath` gets a 404. */
export interface DocsHandler {
  (request: Request, context?: RequestContext | object): Promise<Response>;
  /** Next.js checks a route's handler by its last signature. */
  (request: Request): Promise<Response>;
}

const DOCUMENT_ROUTE = /^(?:\/([^/]+))?\/(?:openapi\.(json|yaml)|swagger\.json)$/;

/**
 * Serves Swagger UI and the documents, filtered for whoever is asking.
 *
 * @throws {@link SieveError} `invalid-options`, `invalid-rules` or `invalid-document`, at once and not on the first request.
 * @example
 * const docs = createDocsHandler({ document, authenticate: (request) => sessions.viewerOf(request) });
 * app.use(toNodeHandler(docs));
 */
export function createDocsHandler<User extends GivenViewer = AppUser, Context = CallbackContext>(
  options: DocsOptions<User, Context>,
): DocsHandler;
export function createDocsHandler(options: DocsOptions): DocsHandler {
  return toHandler(serveDocs(options), () => toResponse(notFound(), 'GET'));
}

export function basePathOf({ basePath = '/docs' }: DocsOptions): string {
  return basePath.replace(/\/+$/, '');
}

/** @param extraScript Code that runs on the page before ours: the preview's switches. */
export function serveDocs(
  options: DocsOptions,
  extraScript = '',
  overlaid?: ReadonlyMap<string, DocumentIndex>,
): Serve {
  checkOptions(options, DOCS_FIELDS);
  const gate = new Gate(options.authenticate);
  if (options.requireSignIn && gate.isEmpty)
    throw badOption('createDocsHandler', '"requireSignIn" needs "authenticate".');
  const basePath = new URL(`http://host${basePathOf(options)}/`).pathname.slice(0, -1);
  const views = new Views(options, overlaid);
  const page = new Page(options, gate, extraScript);
  const flagsFor = currentFlags(options);

  /** @param rest The request's path under the base path. */
  async function route(incoming: Incoming, rest: string): Promise<Reply | undefined> {
    const own = gate.hasLogin ? await gate.route(incoming, rest) : undefined;
    if (own) return own;
    const wanted = wantedAt(rest);
    if (!wanted && rest !== '' && rest !== '/' && !isAsset(rest)) return undefined;
    if (incoming.method !== 'GET' && incoming.method !== 'HEAD')
      return textReply(405, 'Method Not Allowed', { allow: 'GET, HEAD' });

    // The assets are the same for all. The sign-in popup comes back to some with no credential, and where only the
    // page can ask for one, it needs them all.
    const isOpen = gate.isEmpty || isPopup(rest) || (isAsset(rest) && (!options.requireSignIn || gate.needsPage));
    const identity = isOpen ? undefined : await gate.identify(incoming);
    if (identity?.fault) throw identity.fault;
    const isPage = rest === '' || rest === '/';
    const fromBrowser = incoming.header('accept')?.includes('text/html') ?? false;
    if (identity && (identity.refusal ?? (options.requireSignIn && !identity.signedIn))) {
      const challenge = gate.challenge(incoming, rest, identity.refusal);
      return isPage && fromBrowser && gate.needsPage ? page.asChallenge(incoming, rest, challenge) : challenge;
    }
    // Next.js redirects the other way, so the page works without its slash too.
    if (rest === '' && !fromBrowser && !('nextUrl' in incoming.request()))
      return textReply(308, 'Permanent Redirect', { location: `./${folderOf(incoming)}${incoming.query}` });
    if (!wanted) return isPage ? page.html(incoming, rest, identity?.session ?? false) : page.asset(incoming, rest);
    const given = identity?.given ?? null;
    const [flags, readers] = options.rulesFor
      ? await Promise.all([flagsFor(incoming, given), readerRules(options, incoming, given)])
      : [await flagsFor(incoming, given)];
    const content = await views.get(incoming, { viewer: identity?.viewer, flags, own: readers }, wanted);
    return content ? send(incoming, content) : notFound();
  }

  /** What follows the base path, which may be written with or without the mount. */
  function restOf(path: string, mount: string): string | undefined {
    const isUnder = (base: string): boolean =>
      base.length >= mount.length && (path === base || path.startsWith(`${base}/`));
    const base = [basePath, mount + basePath].find(isUnder);
    return base === undefined ? undefined : path.slice(base.length);
  }

  return async (incoming) => {
    // Connect and its kind take the mount off the routed path without saying so. The path as sent still has it.
    const rest = restOf(incoming.routedPath, incoming.mount) ?? restOf(incoming.path, incoming.mount);
    if (rest === undefined) return undefined;
    try {
      return await route(incoming, rest);
    } catch (error) {
      const reply = fail(error, incoming, options.onError);
      return error instanceof SieveError && error.code === 'missing-peer' ? textReply(500, error.message) : reply;
    }
  };
}

function wantedAt(rest: string): Wanted | undefined {
  if (rest === '/documents.json') return { format: 'list' };
  const match = DOCUMENT_ROUTE.exec(rest);
  return match
    ? { format: match[2] === 'yaml' ? 'yaml' : 'json', name: match[1] && percentDecode(match[1]) }
    : undefined;
}
