// The page and its assets. It holds nothing of any document: the script fetches that, as the reader.
import { readFile } from 'node:fs/promises';
import { join } from 'node:path';
import type { Gate } from '../auth/gate.js';
import { send, toContent, type Content } from '../content.js';
import { notFound, type Incoming, type Reply } from '../exchange.js';
import type { DocsOptions, PageOptions } from '../options.js';
import { startPage } from './client.js';
import { attachCredentials } from './credentials.js';
import { watchReader } from './forgetting.js';
import { sievePlugin } from './plugin.js';
import { vendorFolder, vendorUrl } from './vendor.js';
import { escape } from './escape.js';

const HTML = 'text/html; charset=utf-8';
const SCRIPT = 'text/javascript; charset=utf-8';
const STYLE = 'text/css; charset=utf-8';

/** The files of swagger-ui-dist that are served, and no others. */
const VENDOR = new Map([
  ['/swagger-ui-bundle.js', SCRIPT],
  ['/swagger-ui.css', STYLE],
  ['/oauth2-redirect.html', HTML],
  ['/oauth2-redirect.js', SCRIPT],
  ['/favicon-32x32.png', 'image/png'],
]);

/** `connect-src` is open for Try it out and for OAuth's token request; the page itself calls only its own origin. */
function policy(vendor: URL | undefined): Reply['headers'] {
  const own = `'self'${vendor ? ` ${vendor.origin}${vendor.pathname}` : ''}`;
  const sources = `default-src 'none'; script-src ${own}; style-src ${own}; img-src ${own} data: blob:; media-src blob:`;
  return {
    'content-security-policy': `${sources}; connect-src 'self' http: https:; base-uri 'none'; form-action 'none'; frame-ancestors 'self'`,
  };
}

const OWN_STYLE = `body { margin: 0; background: #fafafa; }
#sieve-bar { display: flex; flex-wrap: wrap; gap: 8px 24px; align-items: center; padding: 10px 20px; background: #1b1b1b; color: #fff; font: 14px sans-serif; }
#sieve-bar select { margin-left: 8px; padding: 4px 8px; font: inherit; }
#sieve-bar a { color: #fff; }
#sieve-bar .end { margin-left: auto; }
.sieve-notice { margin: 0; padding: 10px 20px; background: #fff3cd; color: #533f03; font: 14px sans-serif; white-space: pre-wrap; }
.sieve-notice:empty { display: none; }
`;

export function isAsset(path: string): boolean {
  return VENDOR.has(path) || path === '/sieve.js' || path === '/sieve.css';
}

/** A browser function as a script. A bundler that keeps names may have wrapped its inner functions in `__name`. */
export function toScript(main: (...parameters: never[]) => void, ...parameters: unknown[]): string {
  const list = parameters.map((parameter) =>
    typeof parameter === 'function' ? String(parameter) : JSON.stringify(parameter),
  );
  return `{ const __name = (value) => value; (${String(main)})(${list.join(', ')}); }\n`;
}

/** Where OAuth's popup comes back to. */
export function isPopup(path: string): boolean {
  return path === '/oauth2-redirect.html' || path === '/oauth2-redirect.js';
}

/** The last segment of a request's path, as a folder. Being relative, it holds behind a proxy that rewrites paths. */
export function folderOf({ path }: Incoming): string {
  return `${path.slice(path.lastIndexOf('/') + 1)}/`;
}

const vendorFiles = new Map<string, Content>();

export class Page {
  private readonly own = new Map<string, Content>();
  private readonly options: PageOptions;
  private readonly compress: boolean;
  private readonly vendor: URL | undefined;
  private folder: string | undefined = undefined;

  constructor(
    { page = {}, compress = true }: DocsOptions,
    private readonly gate: Gate,
    private readonly extraScript: string,
  ) {
    this.options = page;
    this.compress = compress;
    this.vendor = vendorUrl(page);
  }

  /** @param session The reader has signed in through the login. */
  async html(incoming: Incoming, rest: string, session: boolean): Promise<Reply> {
    const content = await toContent(this.markup(incoming, rest, session), HTML, this.compress);
    return send(incoming, content, policy(this.vendor));
  }

  /** A 401 that a browser shows as the page, on which the reader can then sign in. */
  asChallenge(incoming: Incoming, rest: string, { status, headers }: Reply): Reply {
    const body = Buffer.from(this.markup(incoming, rest, false));
    return {
      status,
      body,
      headers: { ...headers, ...policy(this.vendor), 'content-type': HTML, 'content-length': String(body.length) },
    };
  }

  private markup(incoming: Incoming, rest: string, session: boolean): string {
    if (!this.vendor) this.folder ??= vendorFolder(this.options);
    const home = rest === '' ? `./${folderOf(incoming)}` : '';
    // With `requireSignIn`, the assets need a share link's key too.
    const own = (file: string): string => escape(home + file + incoming.query);
    const vendor = (file: string): string => (this.vendor ? escape(this.vendor.href + file) : own(file));
    const [route, label] = session ? ['logout', 'Sign out'] : ['login', 'Sign in'];
    const account = this.gate.hasLogin ? `<a id="sieve-account" href="${escape(home)}${route}">${label}</a>` : '';
    return `<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta name="referrer" content="no-referrer">
<title>${escape(this.options.title ?? 'API documentation')}</title>
<link rel="icon" href="${vendor('favicon-32x32.png')}">
<link rel="stylesheet" href="${vendor('swagger-ui.css')}">
<link rel="stylesheet" href="${own('sieve.css')}">
</head>
<body>
<header id="sieve-bar">
<label hidden>Document<select id="select"></select></label>
<label class="end" title="Keeps what you enter under Authorize in this browser"><input type="checkbox" id="sieve-remember"> Stay signed in</label>
${account}
</header>
<p id="sieve-notice" class="sieve-notice" role="alert"></p>
<div id="swagger-ui"></div>
<script src="${vendor('swagger-ui-bundle.js')}"></script>
<script src="${own('sieve.js')}"></script>
</body>
</html>
`;
  }

  async asset(incoming: Incoming, path: string): Promise<Reply> {
    const type = VENDOR.get(path);
    const file = type && !this.vendor ? join((this.folder ??= vendorFolder(this.options)), path) : undefined;
    const [files, key] = file ? [vendorFiles, `${this.compress} ${file}`] : [this.own, path];
    if (!files.has(key)) {
      const data = file ? await readFile(file) : this.ownAsset(path);
      if (data === undefined) return notFound();
      files.set(key, await toContent(data, type ?? (path === '/sieve.css' ? STYLE : SCRIPT), this.compress));
    }
    return send(incoming, files.get(key)!, policy(this.vendor));
  }

  private ownAsset(path: string): string | undefined {
    if (path === '/sieve.css') return OWN_STYLE;
    // The popup must come back to our own origin, wherever its script is.
    if (path === '/oauth2-redirect.html')
      return `<!doctype html>\n<script src="${escape(`${this.vendor}oauth2-redirect.js`)}"></script>\n`;
    const settings = { ...this.options, assets: undefined, reads: this.gate.reads };
    return path === '/sieve.js'
      ? this.extraScript + toScript(startPage, settings, attachCredentials, sievePlugin, watchReader)
      : undefined;
  }
}
