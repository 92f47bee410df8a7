import { SieveError } from '../errors.js';
import { percentDecode } from '../openapi/pointer.js';
import { Gate } from './auth/gate.js';
import { send } from './content.js';
import {
  fail,
  notFound,
  plain,
  toHandler,
  toResponse,
  type Incoming,
  type Reply,
  type RequestContext,
  type Serve,
} from './exchange.js';
import { currentFlags } from './inputs.js';
import { badOption, checkOptions, DOCS_FIELDS, type DocsOptions } from './options.js';
import { isAsset, Page } from './page/page.js';
import { Views, type Wanted } from './views.js';

/** From a web-standard Request to a Response. A path outside `basePath` gets a 404. */
export type DocsHandler = (request: Request, context?: RequestContext) => Promise<Response>;

const DOCUMENT_ROUTE = /^(?:\/([^/]+))?\/(?:openapi\.(json|yaml)|swagger\.json)$/;

/**
 * Serves Swagger UI and the documents, filtered for whoever is asking.
 *
 * @example
 * const docs = createDocsHandler({ document, authenticate: (request) => sessions.viewerOf(request) });
 * app.use(toNodeHandler(docs));
 */
export function createDocsHandler(options: DocsOptions): DocsHandler {
  return toHandler(serveDocs(options), () => toResponse(notFound(), 'GET'));
}

export function basePathOf({ basePath = '/docs' }: DocsOptions): string {
  return basePath.replace(/\/+$/, '');
}

/** @param extraScript Code that runs on the page before ours: the preview's switches. */
export function serveDocs(options: DocsOptions, extraScript = ''): Serve {
  checkOptions(options, DOCS_FIELDS);
  const gate = new Gate(options.authenticate);
  if (options.requireSignIn && gate.isEmpty)
    throw badOption('createDocsHandler', '"requireSignIn" needs "authenticate".');
  const basePath = new URL(`http://host${basePathOf(options)}/`).pathname.slice(0, -1);
  const views = new Views(options);
  const page = new Page(options.page ?? {}, gate.hasLogin, extraScript);
  const flagsFor = currentFlags(options);

  async function route(incoming: Incoming, base: string): Promise<Reply | undefined> {
    const rest = incoming.path.slice(base.length);
    const own = gate.hasLogin ? await gate.route(incoming, rest, base) : undefined;
    if (own) return own;
    const wanted = wantedAt(rest);
    if (!wanted && rest !== '' && rest !== '/' && !isAsset(rest)) return undefined;
    if (incoming.method !== 'GET' && incoming.method !== 'HEAD')
      return plain(405, 'Method Not Allowed', { allow: 'GET, HEAD' });

    // The page and its assets are the same for all, so only `requireSignIn` makes them worth a lookup.
    const isOpen = gate.isEmpty || (!options.requireSignIn && isAsset(rest));
    const identity = isOpen ? undefined : await gate.identify(incoming);
    if (identity?.refusal ?? (options.requireSignIn && !identity?.signedIn))
      return gate.challenge(incoming, base, identity?.refusal);
    // Relative, so that it holds behind a proxy that rewrites paths.
    if (rest === '')
      return plain(308, 'Permanent Redirect', {
        location: `./${base.slice(base.lastIndexOf('/') + 1)}/${incoming.query}`,
      });
    if (!wanted) return rest === '/' ? page.html(incoming, identity?.session ?? false) : page.asset(incoming, rest);
    const flags = await flagsFor(incoming, identity?.given ?? null);
    const content = await views.get({ viewer: identity?.viewer, flags }, wanted);
    return content ? send(incoming, content) : notFound();
  }

  return async (incoming) => {
    const { path, mount } = incoming;
    const isUnder = (base: string): boolean =>
      base.length >= mount.length && (path === base || path.startsWith(`${base}/`));
    const base = isUnder(basePath) ? basePath : isUnder(mount + basePath) ? mount + basePath : undefined;
    if (base === undefined) return undefined;
    try {
      return await route(incoming, base);
    } catch (error) {
      const reply = await fail(error, incoming, options.onError);
      return error instanceof SieveError && error.code === 'missing-peer' ? plain(500, error.message) : reply;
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
