// Each reader's documents, made on demand and cached by what can tell readers apart.
import { createHash } from 'node:crypto';
import type { Warning } from '../errors.js';
import { stringifyJson } from '../files/json/stringify.js';
import { allRulesOf, byPosition, withInfo } from '../views/documents.js';
import type { DocumentIndex } from '../openapi/document-index.js';
import { failOnWarnings } from '../pipeline/check/strict.js';
import type { View } from '../pipeline/run.js';
import { splitIndex } from '../views/split.js';
import { viewOf } from '../views/view.js';
import type { Group } from '../rules/groups.js';
import { readerOf, type Reader } from '../rules/reader.js';
import type { Rules, Viewer } from '../rules/types.js';
import { mayHave, requirementsOf, rulesOf, type Asked, type Asker } from './asker.js';
import { ViewCache } from './cache.js';
import { toContent, type Content } from './content.js';
import type { Incoming } from './exchange.js';
import { currentDocument } from './inputs.js';
import type { DocsOptions } from './options.js';
import { readerKeys } from '../rules/vocabulary.js';

/** A document by its name (none for the first), or the list of documents. */
export type Wanted =
  | { readonly format: 'json' | 'yaml'; readonly name: string | undefined }
  | { readonly format: 'list'; readonly name?: undefined };

interface Edition {
  readonly id: number;
  readonly index: DocumentIndex;
  readonly keyOf: (reader: Reader) => string;
}

type Named = Group & { readonly document: object };

const JSON_TYPE = 'application/json; charset=utf-8';
const DEFAULT_CACHE_BYTES = 64 * 2 ** 20;

export class Views {
  private readonly cache: ViewCache;
  private readonly edition: (incoming: Incoming) => Promise<Edition>;

  /** @param overlaid What each named document is made from, after its overlays. Only the preview, with its one reader, gives it. */
  constructor(
    private readonly options: DocsOptions,
    private readonly overlaid?: ReadonlyMap<string, DocumentIndex>,
  ) {
    const { cacheBytes = DEFAULT_CACHE_BYTES, documents = {} } = options;
    const requirements = Object.values(documents).flatMap(requirementsOf);
    let editions = 0;
    this.cache = new ViewCache(cacheBytes);
    this.edition = currentDocument(options, (index) => {
      return { id: editions++, index, keyOf: readerKeys(index, allRulesOf(options), requirements) };
    });
  }

  /** Nothing when this reader has no such document. */
  async get(incoming: Incoming, asker: Asker, wanted: Wanted): Promise<Content | undefined> {
    const { id, index, keyOf } = await this.edition(incoming);
    const write = wanted.format === 'yaml' ? (await import('../files/yaml/stringify.js')).stringifyYaml : undefined;
    // Nothing is awaited from here on, so the view is made from exactly what its key was made from.
    const { rules } = rulesOf(this.options, asker);
    const key = JSON.stringify([id, wanted, keyOf(readerOf(rules)), asker.own, digestOf(asker.viewer?.allow)]);
    let content = this.cache.get(key);
    if (content === undefined) {
      const value = this.make(index, asker, wanted);
      const type = write ? 'application/yaml; charset=utf-8' : JSON_TYPE;
      content = value
        ? toContent(write ? write(value) : stringifyJson(value, 0), type, this.options.compress !== false)
        : null;
      // Anyone can make up names, and those must not push real views out.
      if (content || this.isConfigured(wanted)) this.cache.set(key, content);
    }
    return content ?? undefined;
  }

  private isConfigured(wanted: Wanted): boolean {
    return wanted.format !== 'list' && Object.hasOwn(this.options.documents ?? {}, wanted.name ?? '');
  }

  private make(index: DocumentIndex, asker: Asker, wanted: Wanted): object | undefined {
    const { documents, split } = this.options;
    const view = (rules?: Rules): object => viewFor(index, rulesOf(this.options, asker, rules)).document;
    if (wanted.format === 'list')
      return this.named(index, asker, undefined).map(({ name, title = name }) => ({ name, title }));
    if (wanted.name !== undefined) return this.named(index, asker, wanted.name)[0]?.document;
    if (!documents && !split) return view();
    // The shared rules alone may show more than any named document does, so the first of those stands in.
    return (
      this.named(index, asker, undefined)[0]?.document ??
      view({ include: [], sweep: 'unreachable', keep: [], strict: false })
    );
  }

  /** The named documents that hold an operation for this reader, in their order. */
  private named(index: DocumentIndex, asker: Asker, only: string | undefined): Named[] {
    const { documents = {}, split } = this.options;
    const found: Named[] = [];
    for (const [name, named] of Object.entries(documents)) {
      if ((only !== undefined && name !== only) || !mayHave(this.options, asker, named)) continue;
      const { title, description, position } = named;
      const { document, hasOperations } = viewFor(
        this.overlaid?.get(name) ?? index,
        rulesOf(this.options, asker, named.rules),
      );
      if (hasOperations) found.push({ name, title, position, document: withInfo(document, { title, description }) });
    }
    if (split && !(only !== undefined && Object.hasOwn(documents, only))) {
      const ownOnly = asker.own && split.by === 'audience' ? { audiences: asker.own.audiences ?? [] } : {};
      const { rules, options } = rulesOf(this.options, asker, ownOnly);
      const result = splitIndex(index, split, rules, { ...options, warn: rules.strict === true, only });
      failOnFaults(result.warnings);
      found.push(...result.documents.filter(({ name }) => !Object.hasOwn(documents, name)));
    }
    return found.sort(byPosition);
  }
}

function viewFor(index: DocumentIndex, { rules, options }: Asked): View {
  const view = viewOf(index, rules, options);
  if (rules.strict) failOnFaults(view.warnings());
  return view;
}

/** An empty view, one user's odd role, or a stale row in their `allow` list is no fault of the document. */
function failOnFaults(warnings: readonly Warning[]): void {
  const isAboutReader = ({ code, message }: Warning): boolean =>
    code === 'no-operations' ||
    code === 'misspelled-name' ||
    (code === 'unmatched-selector' && message.startsWith('allow '));
  failOnWarnings(warnings.filter((warning) => !isAboutReader(warning)));
}

/** The order of an `allow` list makes no difference, and it may be long. */
function digestOf(allow: Viewer['allow']): string | undefined {
  const selectors = allow && [...new Set(allow.map((selector) => JSON.stringify(selector)))].sort();
  return selectors && createHash('sha256').update(selectors.join('\n')).digest('base64');
}
