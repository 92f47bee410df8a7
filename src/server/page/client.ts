// Runs in the browser, sent there as its own source text: it may use nothing from outside its function.
import type { attachCredentials, Authorization } from './credentials.js';
import type { watchReader } from './forgetting.js';
import type { Phase, sievePlugin } from './plugin.js';
import type { Credential } from '../auth/authenticator.js';
import type { PageOptions } from '../options.js';

type Authorizations = Record<string, Authorization>;

/** The little of Swagger UI that the page drives. */
interface SwaggerUi {
  getStore(): { subscribe(listener: () => void): void };
  initOAuth(settings: unknown): void;
  authSelectors: { authorized(): { toJS(): Authorizations } };
  authActions: { restoreAuthorization(payload: { authorized: Authorizations }): void };
  sieveActions: { forget(): void };
  specActions: {
    updateSpec(text: string): void;
    updateUrl(url: string): void;
    updateLoadingStatus(status: string): void;
  };
}

declare const SwaggerUIBundle: (settings: object) => SwaggerUi;

/** The page fetches documents itself, because Swagger UI's downloads race: a slow reply can land after a logout. */
export function startPage(
  options: PageOptions & { reads?: Credential[] },
  attach: typeof attachCredentials,
  plugin: typeof sievePlugin,
  watch: typeof watchReader,
): void {
  const element = <T extends HTMLElement>(id: string): T => document.getElementById(id) as T;
  const picker = element<HTMLSelectElement>('select');
  const remember = element<HTMLInputElement>('sieve-remember');
  const notice = element('sieve-notice');
  const home = new URL('./', (document.currentScript as HTMLScriptElement).src);
  const storageKey = `openapi-sieve ${home.pathname}`;
  const ownSchemes = Object.fromEntries(
    (options.reads ?? []).map((one) => [one.type === 'http' ? one.scheme : one.name, one]),
  );
  let wanted = new URLSearchParams(location.search).get('document');
  let credentials: Authorizations = {};
  let shown = '';
  let latest = 0;
  let phase: Phase = 'loading';
  /** A link cannot carry the reader's credentials, so it then leads to a copy of their document in this browser. */
  let ownCopy: string | undefined;

  const ui = SwaggerUIBundle({
    deepLinking: true,
    ...options.swaggerUi,
    dom_id: '#swagger-ui',
    spec: { openapi: '3.0.3', info: { title: options.title ?? 'API documentation', version: '' }, paths: {} },
    validatorUrl: null,
    queryConfigEnabled: false,
    persistAuthorization: false,
    oauth2RedirectUrl: new URL('oauth2-redirect.html', home).href,
    plugins: [(system: Parameters<typeof plugin>[0]) => plugin(system, () => ({ phase, ownCopy }))],
  });
  if (options.oauth) ui.initOAuth(options.oauth);

  /** The page's own query goes along: that is how a share link's key reaches the documents. */
  function get(path: string, using: Authorizations): Promise<Response> {
    const url = new URL(path + location.search, home);
    const headers = new Headers({ 'x-requested-with': 'openapi-sieve' });
    if (Object.keys(using).length > 0) headers.set('x-credential-from', 'page');
    url.searchParams.delete('document');
    try {
      attach(using, url, headers, options.reads);
    } catch {
      // What cannot be put into a header is no valid credential.
      return Promise.resolve(new Response(null, { status: 401 }));
    }
    return fetch(url, { headers, redirect: 'error', cache: 'no-cache' });
  }

  async function fetchView(
    using: Authorizations,
  ): Promise<
    { list: { name: string; title: string }[]; name: string | undefined; path: string; text: string } | number
  > {
    const listing = await get('documents.json', using);
    if (!listing.ok) return listing.status;
    const list = (await listing.json()) as { name: string; title: string }[];
    const name = (list.find((one) => one.name === wanted) ?? list[0])?.name;
    const path = name === undefined ? 'openapi.json' : `${encodeURIComponent(name)}/openapi.json`;
    const response = await get(path, using);
    return response.ok ? { list, name, path, text: await response.text() } : response.status;
  }

  /** @param isRecheck Nobody has asked for it, so a server that is down leaves the page as it is. */
  async function load(isRecheck = false): Promise<void> {
    const turn = ++latest;
    const using = credentials;
    let view = await fetchView(using).catch(() => 0);
    const refused = (view === 401 || view === 403) && Object.keys(using).length > 0;
    // The anonymous view has the Authorize button, so the reader can try again.
    if (refused) view = await fetchView({}).catch(() => 0);
    if (turn !== latest) return;
    const isDown = typeof view === 'number' && view !== 401 && view !== 403;
    if (isRecheck && isDown && phase === 'shown') return;
    if (isRecheck && typeof view !== 'number' && view.text !== shown) ui.sieveActions.forget();
    notice.textContent = refused
      ? 'That credential was not accepted. Open Authorize, log out, and try again.'
      : view === 401
        ? 'You are not signed in. Reload the page, or use Authorize.'
        : typeof view === 'number'
          ? 'The document could not be loaded. Try again later.'
          : '';
    if (typeof view === 'number' && !isDown) forgetting.cleanAddress({}, []);
    if (typeof view === 'number') return blank('failed');
    phase = 'shown';
    picker.replaceChildren(...view.list.map(({ name, title }) => new Option(title, name, false, name === view.name)));
    forgetting.cleanAddress(
      JSON.parse(view.text),
      view.list.map(({ name }) => name),
    );
    const hasCredentials = !refused && Object.keys(using).length > 0;
    if (view.text !== shown || hasCredentials !== (ownCopy !== undefined)) {
      keepCopy(hasCredentials ? view.text : undefined);
      // Only a change of the address has the link drawn anew.
      ui.specActions.updateUrl('');
    }
    ui.specActions.updateUrl(new URL(view.path + location.search, home).href);
    show(view.text);
    handOver();
    dispatchEvent(new Event('sieve:shown'));
  }

  function keepCopy(text: string | undefined): void {
    if (ownCopy) URL.revokeObjectURL(ownCopy);
    ownCopy = text && URL.createObjectURL(new Blob([text], { type: 'application/json' }));
  }

  /** A reader who was shown nothing signs in under a scheme of ours. The document's own of that kind takes it over. */
  function handOver(): void {
    const { components, securityDefinitions } = JSON.parse(shown);
    const schemes = Object.entries<Required<Authorization>['schema']>(
      components?.securitySchemes ?? securityDefinitions ?? {},
    );
    const kindOf = ({ type, scheme, name }: Authorization['schema'] = {}): string =>
      `${type} ${scheme ?? name}`.toLowerCase();
    const entries = Object.entries(credentials).map(([name, given]): [string, Authorization & { name?: string }] => {
      const own =
        name in ownSchemes ? schemes.find(([, schema]) => kindOf(schema) === kindOf(given.schema)) : undefined;
      return own ? [own[0], { ...given, name: own[0], schema: own[1] }] : [name, given];
    });
    if (entries.every(([name]) => name in credentials)) return;
    ui.authActions.restoreAuthorization({ authorized: (credentials = Object.fromEntries(entries)) });
    store();
  }

  function show(text: string): void {
    picker.parentElement!.hidden = picker.length === 0;
    if (text !== shown) ui.specActions.updateSpec((shown = text));
    ui.specActions.updateLoadingStatus('success');
    document.title = String(JSON.parse(text).info?.title ?? document.title);
  }

  /** Takes down everything but the means to sign in. */
  function blank(reason: Phase): void {
    phase = reason;
    ui.sieveActions.forget();
    picker.replaceChildren();
    keepCopy(undefined);
    ui.specActions.updateUrl('');
    const { openapi, swagger, components, securityDefinitions } = shown
      ? JSON.parse(shown)
      : { openapi: '3.0.3', components: { securitySchemes: ownSchemes } };
    const info = { title: options.title ?? 'API documentation', version: '' };
    show(
      JSON.stringify({
        openapi,
        swagger,
        info,
        paths: {},
        securityDefinitions,
        components: openapi && { securitySchemes: components?.securitySchemes },
      }),
    );
  }

  function store(): void {
    try {
      if (remember.checked) localStorage.setItem(storageKey, JSON.stringify(credentials));
      else if (options.persistAuthorization) localStorage.setItem(storageKey, 'false');
      else localStorage.removeItem(storageKey);
    } catch {
      remember.checked = false;
    }
  }

  try {
    const stored = JSON.parse(localStorage.getItem(storageKey) ?? 'null') as Authorizations | false | null;
    remember.checked = Boolean(stored ?? options.persistAuthorization);
    if (stored) ui.authActions.restoreAuthorization({ authorized: (credentials = stored) });
  } catch {
    remember.checked = false;
  }

  const forgetting = watch(storageKey, {
    blank: () => blank('loading'),
    recheck: () => void (phase === 'loading' || load(true)),
    logOut(schemes) {
      const rest = Object.entries(credentials).filter(([name]) => !schemes.includes(name));
      ui.authActions.restoreAuthorization({ authorized: Object.fromEntries(rest) });
    },
  });

  // Watching the store catches every way to sign in and out, also those that go around Swagger UI's plugins.
  let seen = ui.authSelectors.authorized();
  ui.getStore().subscribe(() => {
    if (seen === ui.authSelectors.authorized()) return;
    const now = (seen = ui.authSelectors.authorized()).toJS();
    if (JSON.stringify(now) === JSON.stringify(credentials)) return;
    const lost = Object.keys(credentials).filter((name) => !(name in now));
    credentials = now;
    store();
    void load();
    if (lost.length === 0) return;
    forgetting.announce(lost);
    forgetting.cleanAddress({}, []);
    queueMicrotask(() => blank('loading'));
  });
  remember.addEventListener('change', store);
  picker.addEventListener('change', () => {
    const url = new URL(location.href);
    url.searchParams.set('document', (wanted = picker.value));
    history.replaceState(null, '', url);
    void load();
  });
  addEventListener('sieve:reload', () => void load());
  Object.assign(window, { ui });
  void load();
}
