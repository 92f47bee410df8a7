// The preview: the docs handler, with the reader taken from the page's switches instead of a sign-in.
import { positionOf, SieveError } from '../../../errors.js';
import { Catalogue, makeDocument, notesOn, type Made } from '../../../project/documents.js';
import { positionsIn } from '../../../project/positions.js';
import { rulesOfDocument, type Setup } from '../../../project/setup.js';
import type { Rules } from '../../../rules/types.js';
import { textReply, type Incoming, type Reply, type Serve } from '../../../server/exchange.js';
import { serveDocs } from '../../../server/handler.js';
import { toScript } from '../../../server/page/page.js';
import { findingsOn } from '../../../views/why/why.js';
import { inWords } from '../../../views/why/words.js';
import { count } from '../../../wording.js';
import { printError, say } from '../../report/terminal.js';
import { groupWarnings, report, textOfWarning } from '../../report/warnings.js';
import { toHtml } from '../matrix/html.js';
import { startPanel, type Entry, type PreviewReport } from './panel-client.js';
import { startPreview, type PreviewState } from './preview-client.js';
import { PREVIEW_STYLE } from './style.js';
import { choicesOf, rulesOfSwitches, switchesOf, type Switches } from './switches.js';

const MOST_PARTS = 20;

const asJson = (value: unknown): Reply => textReply(200, JSON.stringify(value), { 'content-type': 'application/json' });

export class Preview {
  error: string | undefined;
  private readonly choices: Switches;
  private last: { query: string; serve: Serve } | undefined;
  private matrix: string | undefined;
  /** What the terminal was last told. */
  private told = '';

  constructor(
    private readonly setup: Setup,
    private readonly revision: number,
  ) {
    this.choices = choicesOf(setup);
  }

  async serve(incoming: Incoming): Promise<Reply | undefined> {
    // A web page can point a name of its own at 127.0.0.1; it must not get to read the unfiltered description.
    if (!/^(localhost|127\.0\.0\.1|\[::1\])(:\d+)?$/i.test(incoming.header('host') ?? ''))
      return textReply(403, 'Forbidden');
    const query = new URLSearchParams(incoming.query);
    const { revision, error, choices, setup } = this;
    switch (incoming.path) {
      case '/':
        return textReply(302, 'Found', { location: '/docs/' });
      case '/docs/matrix.html':
        return textReply(200, (this.matrix ??= toHtml(setup)), { 'content-type': 'text/html; charset=utf-8' });
      case '/docs/preview.css':
        return textReply(200, PREVIEW_STYLE, { 'content-type': 'text/css; charset=utf-8' });
      case '/docs/preview.json':
        return asJson({ revision, error, choices, initial: switchesOf(setup.shared.rules) } satisfies PreviewState);
      case '/docs/report.json':
        return asJson(this.report(query));
      case '/docs/why.json':
        return asJson(this.why(query));
    }
    if (this.last?.query !== incoming.query) this.last = { query: incoming.query, serve: this.handlerFor(query) };
    return this.last.serve(incoming);
  }

  /** The warnings and the hints for the chosen reader. The terminal gets them too, whenever they change. */
  report(query: URLSearchParams): PreviewReport {
    const made = this.chosen(query);
    const { warnings, hints } = notesOn(made);
    const news = JSON.stringify([warnings, hints]);
    if (news !== this.told && this.told !== '') say(`For the chosen reader: ${count(warnings.length, 'warning')}`);
    if (news !== this.told) report(warnings, hints, made.name);
    this.told = news;
    const entries = groupWarnings(warnings).flatMap(({ shown, rest, advice }): Entry[] =>
      shown.map((warning, i) => ({
        text: [positionOf(warning), textOfWarning(warning)].filter(Boolean).join(': '),
        details: i === shown.length - 1 ? [...(rest ? [rest] : []), advice] : [],
      })),
    );
    return {
      count: warnings.length,
      warnings: entries,
      hints: hints.map(({ message }) => ({ text: message, details: [] })),
    };
  }

  private why(query: URLSearchParams): Entry[] {
    const { job, view } = this.chosen(query);
    try {
      const findings = findingsOn(view, query.get('name')?.trim() ?? '');
      const entries = findings.slice(0, MOST_PARTS).map((finding) => {
        const { verdict, steps } = inWords(view, finding);
        const positions = positionsIn(
          job,
          finding.chain.map(({ pointer }) => pointer),
        ).map(positionOf);
        return { text: verdict, details: steps.map((step, i) => `${step} (${positions[i]})`) };
      });
      const rest = findings.length - entries.length;
      return rest > 0 ? [...entries, { text: `and ${rest} more of this name`, details: [] }] : entries;
    } catch (error) {
      if (error instanceof SieveError) return [{ text: error.message, details: [] }];
      throw error;
    }
  }

  /** The document that the page shows, by the rules that the handler has for it. */
  private chosen(query: URLSearchParams): Made {
    const setup = this.switched(query);
    const catalogue = new Catalogue(setup);
    const name = query.get('document') ?? '';
    return catalogue.names.includes(name) ? catalogue.get(name) : makeDocument(setup.shared);
  }

  /** `strict` is off, since a view with warnings is just the one to look at. */
  private switched(query: URLSearchParams): Setup {
    const { shared, documents } = this.setup;
    const fixed: Rules = { strict: false, keepSecuritySchemes: true };
    const rules = { ...rulesOfSwitches(query, this.choices, shared.rules), ...fixed };
    const laid = query.has('preview') ? { features: rules.features } : this.setup.laid;
    return {
      ...this.setup,
      shared: { ...shared, rules, listener: undefined },
      documents: documents.map((one) => ({
        ...one,
        job: { ...one.job, rules: { ...rulesOfDocument(rules, one.options.rules, laid), ...fixed } },
      })),
    };
  }

  private handlerFor(query: URLSearchParams): Serve {
    const { shared, documents, config } = this.switched(query);
    const named = documents.map(
      ({ name, options, job }) =>
        [name, { ...options, rules: { ...options.rules, features: job.rules.features, strict: false } }] as const,
    );
    const options = {
      document: shared.input.document,
      rules: shared.rules,
      documents: named.length > 0 ? Object.fromEntries(named) : undefined,
      split: config.split,
      onError: (error: unknown) => printError((error as Error).message),
      // The page asks for the warnings, with their places in the files.
      onWarning: () => undefined,
    };
    const indexes = new Map(documents.map(({ name, job }) => [name, job.input.index]));
    return serveDocs(options, toScript(startPreview) + toScript(startPanel), indexes);
  }
}
