// Runs in the browser, sent there as its own source text: it may use nothing from outside its function.

/** What `preview.json` holds. */
export interface PreviewState {
  revision: number;
  error: string | undefined;
  /** The names that the document uses, by query parameter. */
  choices: Record<string, string[]>;
  /** What the rules and flags have switched on, as a query. */
  initial: string;
}

/** Adds the switches to the page, and reloads the document when a file changes. The choices live in the page's query. */
export function startPreview(): void {
  const legends: Record<string, string> = {
    as: 'Reader',
    role: 'Roles',
    policy: 'Policies',
    scope: 'Scopes',
    audience: 'Audiences',
    feature: 'Flags',
    version: 'Version',
  };
  const bar = document.getElementById('sieve-bar')!;
  const problem = Object.assign(document.createElement('p'), { className: 'sieve-notice', role: 'alert' });
  const reload = (): boolean => dispatchEvent(new Event('sieve:reload'));
  const stateUrl = new URL('preview.json', (document.currentScript as HTMLScriptElement).src);
  let revision: number | undefined;
  bar.after(problem);
  const matrix = { href: new URL('matrix.html', stateUrl).href, textContent: 'Who sees what' };
  bar.append(Object.assign(document.createElement('a'), matrix));

  function apply(): void {
    const url = new URL(location.href);
    for (const name of Object.keys(legends)) url.searchParams.delete(name);
    for (const { name, value } of bar.querySelectorAll<HTMLInputElement>('fieldset input:checked'))
      if (value) url.searchParams.append(name, value);
    url.searchParams.set('preview', '1');
    history.replaceState(null, '', url);
    reload();
  }

  function draw({ choices, initial }: PreviewState): void {
    const query = new URLSearchParams(new URLSearchParams(location.search).has('preview') ? location.search : initial);
    for (const old of bar.querySelectorAll('fieldset')) old.remove();
    for (const [name, values] of Object.entries(choices)) {
      if (values.length === 0) continue;
      const fieldset = document.createElement('fieldset');
      fieldset.append(Object.assign(document.createElement('legend'), { textContent: legends[name] }));
      for (const value of name === 'version' ? ['', ...values] : values) {
        const checked = value
          ? query.getAll(name).some((one) => one === value || (name === 'feature' && one === value.toLowerCase()))
          : !query.has(name);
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
  }

  async function poll(): Promise<void> {
    try {
      const state = (await (await fetch(stateUrl)).json()) as PreviewState;
      problem.textContent = state.error ?? '';
      if (state.revision !== revision) {
        draw(state);
        if (revision !== undefined) reload();
        revision = state.revision;
      }
    } catch {
      problem.textContent = 'The preview server has stopped.';
    }
    setTimeout(() => void poll(), 500);
  }
  void poll();
}
