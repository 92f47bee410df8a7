// Runs in the browser, sent there as its own source text: it may use nothing from outside its function.

/** What the page does when its reader may have changed. */
export interface Reactions {
  /** Take everything down at once. */
  blank(): void;
  /** Fetch the document again, since a cookie may have changed. */
  recheck(): void;
  /** Another tab has logged out of these security schemes. */
  logOut(schemes: readonly string[]): void;
}

export interface Forgetting {
  /** Tells the other tabs of a logout. */
  announce(schemes: readonly string[]): void;
  /** Takes from the address what a document and a list of documents do not have. */
  cleanAddress(document: object, names: readonly string[]): void;
}

/** Watches for the ways in which a reader goes without a click on this page: Back, and another tab. */
export function watchReader(channelName: string, { blank, recheck, logOut }: Reactions): Forgetting {
  const [navigation] = performance.getEntriesByType('navigation') as PerformanceNavigationTiming[];
  // The browser may keep the page, just as it is, for Back. Or it may keep its markup, with a stale "Sign out".
  addEventListener('pagehide', ({ persisted }) => persisted && blank());
  addEventListener('pageshow', ({ persisted }) => {
    if (persisted || (navigation?.type === 'back_forward' && document.querySelector('#sieve-account')))
      location.reload();
  });
  addEventListener('focus', recheck);
  document.addEventListener('visibilitychange', () => document.hidden || recheck());

  // A tab that has just opened may come from a sign-in or a logout.
  const channel = new BroadcastChannel(channelName);
  channel.addEventListener('message', ({ data }: MessageEvent<string[]>) =>
    data.length > 0 ? logOut(data) : recheck(),
  );
  channel.postMessage([]);

  /** Swagger UI links to `#/tag` and `#/tag/operationId`. It names an operation without an id after its method and path. */
  function linksIn({ paths = {}, webhooks = {} }: Record<string, Record<string, object | null> | undefined>): string[] {
    return [...Object.entries(paths), ...Object.entries(webhooks)].flatMap(([path, item]) =>
      Object.entries<{ tags?: unknown; operationId?: string } | null>({ ...item }).flatMap(([method, operation]) => {
        const tags: unknown[] =
          Array.isArray(operation?.tags) && operation.tags.length > 0 ? operation.tags : ['default'];
        return tags.flatMap((tag) => [`${tag}`, `${tag}/${operation?.operationId ?? method + path}`]);
      }),
    );
  }

  const lettersOf = (text: string): string => text.replace(/%[\dA-F]{2}|[^a-z\d]/gi, '').toLowerCase();
  let links = new Set<string>();
  let documents: readonly string[] = [];
  // A link that someone has sent is to outlast the sign-in that it needs.
  let isFromOutside = navigation?.type === 'navigate';
  let isWaiting = true;

  function clean(): void {
    const url = new URL(location.href);
    if (!links.has(lettersOf(url.hash))) url.hash = '';
    if (!documents.includes(url.searchParams.get('document') ?? '')) url.searchParams.delete('document');
    if (url.href !== location.href) history.replaceState(null, '', url);
  }
  addEventListener('popstate', () => isWaiting || isFromOutside || clean());

  return {
    announce: (schemes) => channel.postMessage(schemes),
    cleanAddress(shown, names) {
      const now = new Set(linksIn(shown as Parameters<typeof linksIn>[0]).map(lettersOf));
      if ([...links].some((link) => !now.has(link)) || documents.some((name) => !names.includes(name)))
        isFromOutside = false;
      [links, documents, isWaiting] = [now, names, false];
      if (!isFromOutside) clean();
    },
  };
}
