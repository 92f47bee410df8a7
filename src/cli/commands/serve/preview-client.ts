// Runs in the browser, sent there as its own source text: it may use nothing from outside its function.

/** What `preview.json` holds. */
export interface PreviewState {
  revision: number;
  error: string | undefined;
  /** The names that the document uses, by query parameter. */
  choices: Record<string, string[]>;
  /** What the rules and flags have switched on. */
  initial: Record<string, string[]>;
}

/** Adds the switches to the page, and reloads the document when a file changes. The choices live in the page's query. */
export function startPreview(): void {
  const legends: Record<string, string> = {
    as: 'Reader',
    role: 'Roles',
    policy: 'Policies',
    scope: 'Scopes',
    scheme: 'Schemes',
    audience: 'Audiences',
    feature: 'Flags',
    version: 'Version',
  };
  const bar = document.getElementById('sieve-bar')!;
  const problem = Object.assign(document.createElement('p'), {
    id: 'sieve-problem',
    className: 'sieve-notice',
    role: 'alert',
  });
  const reload = (): boolean => dispatchEvent(new Event('sieve:reload'));
  const stateUrl = new URL('preview.json', (document.currentScript as HTMLScriptElement).src);
  let revision: number | undefined;
  bar.before(problem);
  document.head.append(
    Object.assign(document.createElement('link'), { rel: 'stylesheet', href: new URL('preview.css', stateUrl).href }),
  );
  const matrix = { href: new URL('matrix.html', stateUrl).href, textContent: 'Who sees what' };
  bar.append(Object.assign(document.createElement('a'), matrix));

  /** Each of these implies a sign-in. */
  function showSignIn(): void {
    const box = bar.querySelector<HTMLInputElement>('input[value="signed in"]')!;
    const names = ['role', 'policy', 'scope', 'scheme', 'audience'];
    const isImplied = names.some((name) => bar.querySelector(`input[name=${name}]:checked`));
    if (isImplied && !box.disabled) box.defaultChecked = box.checked;
    if (isImplied || box.disabled) box.checked = isImplied || box.defaultChecked;
    box.disabled = isImplied;
  }

  function storeChoices(): void {
    showSignIn();
    const url = new URL(location.href);
    for (const name of Object.keys(legends)) url.searchParams.delete(name);
    for (const { name, value, checked, disabled, defaultChecked } of bar.querySelectorAll<HTMLInputElement>(
      'fieldset input',
    ))
      if (value && (disabled ? defaultChecked : checked)) url.searchParams.append(name, value);
    url.searchParams.set('preview', '1');
    history.replaceState(null, '', url);
  }

  function apply(): void {
    storeChoices();
    reload();
  }

  function draw({ choices, initial }: PreviewState): void {
    const query = new URLSearchParams(location.search);
    const chosen = (name: string): string[] => (query.has('preview') ? query.getAll(name) : (initial[name] ?? []));
    for (const old of bar.querySelectorAll('fieldset')) old.remove();
    for (const [name, values] of Object.entries(choices)) {
      if (values.length === 0) continue;
      const fieldset = document.createElement('fieldset');
      fieldset.append(Object.assign(document.createElement('legend'), { textContent: legends[name] }));
      for (const value of name === 'version' ? ['', ...values] : values) {
        const ignoresCase = name === 'feature' || name === 'audience';
        const isChosen = (one: string): boolean =>
          one === value || (ignoresCase && one.toLowerCase() === value.toLowerCase());
        const checked = value ? chosen(name).some(isChosen) : !chosen(name).some((one) => values.includes(one));
        const input = Object.assign(document.createElement('input'), {
          type: name === 'version' ? 'radio' : 'checkbox',
          name,
          value,
          checked,
          onchange: apply,
        });
        fieldset.appendChild(document.createElement('label')).append(input, ` ${value || 'all'}`);
      }
      bar.querySelector('.end')!.before(fieldset);
    }
    // That drops a name which is no longer in the files.
    if (query.has('preview')) storeChoices();
    else showSignIn();
  }

  function showProblem(text = ''): void {
    if (problem.textContent !== text) problem.textContent = text;
    document.body.classList.toggle('sieve-stale', text !== '');
  }

  async function poll(): Promise<void> {
    try {
      const state = (await (await fetch(stateUrl)).json()) as PreviewState;
      showProblem(state.error && `${state.error}\nWhat you see below is from before this error.`);
      if (state.revision !== revision) {
        draw(state);
        if (revision !== undefined) reload();
        revision = state.revision;
      }
    } catch {
      showProblem('The preview server has stopped.');
    }
    setTimeout(() => void poll(), 500);
  }
  void poll();
}
