// Runs in the browser, sent there as its own source text: it may use nothing from outside its function.

/** One item of a list, with the lines under it. */
export interface Entry {
  text: string;
  details: string[];
}

/** What `report.json` holds. */
export interface PreviewReport {
  /** How many warnings there are. Of those about one name, only the first few are listed. */
  count: number;
  warnings: Entry[];
  hints: Entry[];
}

/** Adds the warnings and hints for the chosen reader to the page, and a form that asks why a name is shown or hidden. */
export function startPanel(): void {
  const home = (document.currentScript as HTMLScriptElement).src;
  const make = <Tag extends keyof HTMLElementTagNameMap>(
    tag: Tag,
    fields = {},
    ...children: (Node | string)[]
  ): HTMLElementTagNameMap[Tag] => {
    const element = Object.assign(document.createElement(tag), fields);
    element.append(...children);
    return element;
  };
  const [summary, notes, answers] = [
    make('summary'),
    make('ul', { id: 'sieve-notes' }),
    make('ul', { id: 'sieve-answers', ariaLive: 'polite' }),
  ];
  const name = make('input', { placeholder: 'Order.total', required: true });
  const form = make('form', {}, make('label', {}, 'Why is this shown or hidden?', name), make('button', {}, 'Ask'));
  const panel = make('section', { id: 'sieve-panel' }, make('details', { open: true }, summary, notes), form, answers);
  document.getElementById('swagger-ui')?.before(panel);

  /** Gives nothing if the server is down, or a later question has overtaken this one. */
  const turns = new Map<string, number>();
  async function ask<T>(file: string): Promise<T | undefined> {
    const turn = (turns.get(file) ?? 0) + 1;
    turns.set(file, turn);
    const url = new URL(file + location.search, home);
    url.searchParams.set('document', (document.getElementById('select') as HTMLSelectElement).value);
    url.searchParams.set('name', name.value);
    const answer = await fetch(url)
      .then((reply) => reply.json() as Promise<T>)
      .catch(() => undefined);
    return turn === turns.get(file) ? answer : undefined;
  }

  const itemsOf = (entries: readonly Entry[], label = ''): Node[] =>
    entries.map(({ text, details }) =>
      make('li', {}, make('b', {}, label), text, ...details.map((line) => make('small', {}, line))),
    );

  async function showReport(): Promise<void> {
    const report = await ask<PreviewReport>('report.json');
    if (!report) return;
    const counted = (count: number, noun: string): string => `${count} ${noun}${count === 1 ? '' : 's'}`;
    summary.textContent = `${counted(report.count, 'warning')} and ${counted(report.hints.length, 'hint')} for this reader`;
    notes.replaceChildren(...itemsOf(report.warnings, 'Warning: '), ...itemsOf(report.hints, 'Hint: '));
  }

  async function showAnswer(): Promise<void> {
    const entries = name.value.trim() === '' ? [] : await ask<Entry[]>('why.json');
    if (entries) answers.replaceChildren(...itemsOf(entries));
  }

  form.addEventListener('submit', (event) => {
    event.preventDefault();
    void showAnswer();
  });
  addEventListener('sieve:shown', () => void Promise.all([showReport(), showAnswer()]));
}
