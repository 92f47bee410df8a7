// The preview: the docs handler, with the reader taken from the page's switches instead of a sign-in.
import type { Setup } from '../../../project/setup.js';
import { flagsOn, type Reader } from '../../../rules/reader.js';
import type { Rules } from '../../../rules/types.js';
import { vocabularyOf } from '../../../rules/vocabulary.js';
import { textReply, type Incoming, type Reply, type Serve } from '../../../server/exchange.js';
import { serveDocs } from '../../../server/handler.js';
import type { DocsOptions } from '../../../server/options.js';
import { toScript } from '../../../server/page/page.js';
import { allRulesOf } from '../../../views/documents.js';
import { printError } from '../../report/terminal.js';
import { toHtml } from '../matrix/html.js';
import { matrixOf } from '../matrix/matrix.js';
import { startPreview, type PreviewState } from './preview-client.js';

type Subject = Pick<DocsOptions, 'documents' | 'split' | 'onError' | 'onWarning'> & {
  readonly document: object;
  readonly rules: Rules;
};

const SIGNED_IN = 'signed in';
const INTERNAL = 'internal';

export class Preview {
  error: string | undefined;
  private readonly choices: PreviewState['choices'];
  private last: { query: string; serve: Serve } | undefined;

  private readonly subject: Subject;
  private matrix: string | undefined;

  constructor(
    private readonly setup: Setup,
    private readonly revision: number,
  ) {
    const { input, rules } = setup.shared;
    const documents = Object.fromEntries(setup.documents.map(({ name, options }) => [name, options]));
    this.subject = {
      document: input.document,
      rules,
      documents: setup.documents.length > 0 ? documents : undefined,
      split: setup.config.split,
      onError: (error) => printError((error as Error).message),
      // The command prints the warnings itself, with their places in the files.
      onWarning: () => undefined,
    };
    const names = vocabularyOf(input.index, allRulesOf(this.subject), Object.values(documents));
    const sorted = (fact: keyof Reader, ...more: string[]): string[] =>
      [...new Set([...(names.get(fact) ?? []), ...more])].sort((a, b) => a.localeCompare(b, 'en', { numeric: true }));
    this.choices = {
      as: [SIGNED_IN, INTERNAL],
      role: sorted('roles'),
      policy: sorted('policies'),
      scope: sorted('scopes'),
      audience: sorted('audiences'),
      feature: sorted('features'),
      version: sorted('version', ...(rules.version === undefined ? [] : [String(rules.version)])),
    };
  }

  async serve(incoming: Incoming): Promise<Reply | undefined> {
    // A web page can point a name of its own at 127.0.0.1; it must not get to read the unfiltered description.
    if (!/^(localhost|127\.0\.0\.1|\[::1\])(:\d+)?$/i.test(incoming.header('host') ?? ''))
      return textReply(403, 'Forbidden');
    if (incoming.path === '/') return textReply(302, 'Found', { location: '/docs/' });
    if (incoming.path === '/docs/matrix.html')
      return textReply(200, (this.matrix ??= toHtml(matrixOf(this.setup, false))), {
        'content-type': 'text/html; charset=utf-8',
      });
    if (incoming.path === '/docs/preview.json') {
      const state: PreviewState = {
        revision: this.revision,
        error: this.error,
        choices: this.choices,
        initial: queryOf(this.subject.rules),
      };
      return textReply(200, JSON.stringify(state), { 'content-type': 'application/json' });
    }
    if (this.last?.query !== incoming.query) {
      const options = { ...this.subject, rules: rulesOf(new URLSearchParams(incoming.query), this.subject.rules) };
      const indexes = new Map(this.setup.documents.map(({ name, job }) => [name, job.input.index]));
      this.last = { query: incoming.query, serve: serveDocs(options, toScript(startPreview), indexes) };
    }
    return this.last.serve(incoming);
  }
}

function rulesOf(query: URLSearchParams, rules: Rules): Rules {
  if (!query.has('preview')) return rules;
  const all = (name: string): string[] => query.getAll(name).filter((value) => value.trim());
  const scopes = all('scope');
  return {
    ...rules,
    internal: all('as').includes(INTERNAL),
    version: all('version')[0],
    audiences: all('audience').length > 0 ? all('audience') : undefined,
    features: all('feature'),
    viewer: {
      authenticated: all('as').includes(SIGNED_IN) || undefined,
      roles: all('role'),
      policies: all('policy'),
      scopes: scopes.length > 0 ? scopes : undefined,
      allow: rules.viewer?.allow,
    },
  };
}

function queryOf({ internal, version, audiences = [], features, viewer = {} }: Rules): string {
  const lists = {
    as: [...(viewer.authenticated ? [SIGNED_IN] : []), ...(internal ? [INTERNAL] : [])],
    role: viewer.roles ?? [],
    policy: viewer.policies ?? [],
    scope: viewer.scopes ?? [],
    audience: audiences,
    feature: [...flagsOn(features)],
    version: version === undefined ? [] : [String(version)],
  };
  return new URLSearchParams(
    Object.entries(lists).flatMap(([name, values]) => values.map((value) => [name, value])),
  ).toString();
}
