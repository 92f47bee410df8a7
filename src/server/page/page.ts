// The page and its assets. It holds nothing of any document: the script fetches that, as the reader.
import { readFile } from 'node:fs/promises';
import { createRequire } from 'node:module';
import { send, toContent, type Content } from '../content.js';
import type { Incoming, Reply } from '../exchange.js';
import type { PageOptions } from '../options.js';
import { loadPeer } from '../peers.js';
import { startPage } from './client.js';
import { attachCredentials } from './credentials.js';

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
const POLICY = {
  'content-security-policy':
    "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self' data: blob:; media-src blob:; " +
    "connect-src 'self' http: https:; base-uri 'none'; form-action 'none'; frame-ancestors 'self'",
};

const OWN_STYLE = `body { margin: 0; background: #fafafa; }
#sieve-bar { display: flex; flex-wrap: wrap; gap: 8px 24px; align-items: center; padding: 10px 20px; background: #1b1b1b; color: #fff; font: 14px sans-serif; }
#sieve-bar select { margin-left: 8px; padding: 4px 8px; font: inherit; }
#sieve-bar a { color: #fff; }
#sieve-bar .end { margin-left: auto; }
#sieve-bar fieldset { border: 1px solid #555; border-radius: 4px; margin: 0; padding: 2px 10px 6px; }
#sieve-bar fieldset label + label { margin-left: 10px; }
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

const vendorFiles = new Map<string, Content>();

function findVendorFile(path: string): Promise<string> {
  return loadPeer('swagger-ui-dist', 'The documentation page', async () =>
    createRequire(import.meta.url).resolve(`swagger-ui-dist${path}`),
  );
}

export class Page {
  private readonly own = new Map<string, Content>();

  constructor(
    private readonly options: PageOptions,
    private readonly hasLogin: boolean,
    private readonly extraScript: string,
  ) {}

  /** @param session The reader has signed in through the login. */
  async html(incoming: Incoming, session: boolean): Promise<Reply> {
    await findVendorFile('/swagger-ui-bundle.js');
    // With `requireSignIn`, the assets need a share link's key too.
    const query = escape(incoming.query);
    const account = session ? '<a href="logout">Sign out</a>' : this.hasLogin ? '<a href="login">Sign in</a>' : '';
    const html = `<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta name="referrer" content="no-referrer">
<title>${escape(this.options.title ?? 'API documentation')}</title>
<link rel="icon" href="favicon-32x32.png${query}">
<link rel="stylesheet" href="swagger-ui.css${query}">
<link rel="stylesheet" href="sieve.css${query}">
</head>
<body>
<header id="sieve-bar">
<label hidden>Document<select id="select"></select></label>
<label class="end" title="Keeps what you enter under Authorize in this browser"><input type="checkbox" id="sieve-remember"> Stay signed in</label>
${account}
</header>
<p id="sieve-notice" class="sieve-notice" role="alert"></p>
<div id="swagger-ui"></div>
<script src="swagger-ui-bundle.js${query}"></script>
<script src="sieve.js${query}"></script>
</body>
</html>
`;
    return send(incoming, toContent(html, HTML), POLICY);
  }

  async asset(incoming: Incoming, path: string): Promise<Reply> {
    const type = VENDOR.get(path);
    const files = type ? vendorFiles : this.own;
    let content = files.get(path);
    if (!content) {
      if (type) content = toContent(await readFile(await findVendorFile(path)), type);
      else if (path === '/sieve.css') content = toContent(OWN_STYLE, STYLE);
      else content = toContent(this.extraScript + toScript(startPage, this.options, attachCredentials), SCRIPT);
      files.set(path, content);
    }
    return send(incoming, content, POLICY);
  }
}

function escape(text: string): string {
  return text.replace(/[&<>"']/g, (char) => `&#${char.charCodeAt(0)};`);
}
