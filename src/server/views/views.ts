// Each reader's documents, made on demand and cached by what can tell readers apart.
import { createHash } from 'node:crypto';
import { SieveError } from '../../errors.js';
import type { DocumentIndex } from '../../openapi/document-index.js';
import { remember } from '../../openapi/json.js';
import type { Reader } from '../../rules/reader.js';
import type { Viewer } from '../../rules/types.js';
import { readerKeys } from '../../rules/vocabulary.js';
import { allRulesOf } from '../../views/documents.js';
import { stringifyJson } from '../../views/stringify.js';
import { takesGzip, toContent, unpack, type Content, type PackedContent } from '../content.js';
import type { Incoming } from '../exchange.js';
import { currentDocument } from '../inputs.js';
import type { DocsOptions } from '../options.js';
import { copyOf, readerFor, type Asker } from './asker.js';
import { ViewCache, type Answer } from './cache.js';
import { ReaderViews, type Sources } from './reader-views.js';
import { nextTurn, sleep } from './turns.js';
import { WarningReporter } from './warnings.js';

/** A document by its name (none for the first), or the list of documents. */
export type Wanted =
  | { readonly format: 'json' | 'yaml'; readonly name: string | undefined }
  | { readonly format: 'list'; readonly name?: undefined };

/** What belongs to one document that the handler was given. */
interface Edition extends Sources {
  readonly id: number;
  readonly keyOf: (reader: Reader) => string;
  readonly reporter: WarningReporter;
}

const JSON_TYPE = 'application/json; charset=utf-8';
const YAML_TYPE = 'application/yaml; charset=utf-8';
const DEFAULT_CACHE_BYTES = 64 * 2 ** 20;
/** The page asks for the list and then for a document of it, so the views behind the latest lists are kept. */
const KEPT_LISTS = 4;
const CHECK_PAUSE_MS = 10;

export class Views {
  private readonly cache: ViewCache;
  private readonly edition: (incoming: Incoming) => Edition | Promise<Edition>;
  /** Readers who ask for a view while it is being made, or unpacked, wait for that one. */
  private readonly pending = new Map<string, Promise<Answer>>();
  private readonly unpacking = new Map<PackedContent, Promise<Content>>();
  private readonly listed = new Map<string, ReaderViews>();

  constructor(
    private readonly options: DocsOptions,
    overlaid?: ReadonlyMap<string, DocumentIndex>,
  ) {
    const { cacheBytes = DEFAULT_CACHE_BYTES, documents = {} } = options;
    let editions = 0;
    this.cache = new ViewCache(cacheBytes);
    this.edition = currentDocument(options, (index) => ({
      id: editions++,
      index,
      overlaid,
      keyOf: readerKeys(index, allRulesOf(options), Object.values(documents)),
      reporter: new WarningReporter(() => this.afterReplies(), options.onWarning),
    }));
  }

  /** Nothing when this reader has no such document. */
  async get(incoming: Incoming, asker: Asker, wanted: Wanted): Promise<Content | PackedContent | undefined> {
    const edition = await this.edition(incoming);
    const readerKey = this.readerKey(edition, asker);
    const key = `${readerKey}\n${wanted.format} ${wanted.name ?? ''}`;
    let answer = this.cache.get(key);
    // A view that came in a flood has had no check. Once the handler has caught up, it is made again, and gets one.
    if (answer === undefined || (isUnchecked(answer) && edition.reporter.isIdle)) {
      // The view must be made from exactly what its key was made from, and the host may go on to edit its user.
      const make = (): Promise<Answer> => this.make(edition, copyOf(asker), readerKey, wanted);
      answer = await this.fill(key, wanted, make);
    }
    if (answer instanceof Error) throw answer;
    if (!answer) return undefined;
    if (answer.body || takesGzip(incoming, answer)) return answer;
    return remember(this.unpacking, answer, (packed) => this.unpack(key, packed));
  }

  private async unpack(key: string, packed: PackedContent): Promise<Content> {
    try {
      const content = await unpack(packed);
      this.cache.set(key, content);
      return content;
    } finally {
      this.unpacking.delete(packed);
    }
  }

  /** Two readers share this text only if they get the same documents. */
  private readerKey({ id, keyOf }: Edition, asker: Asker): string {
    const key = `${id} ${keyOf(readerFor(this.options, asker))} ${digestOf(asker.viewer?.allow)}`;
    // Each of the reader's own audiences then names a document, whether or not a marker has it.
    return this.options.split?.by === 'audience' ? `${key} ${JSON.stringify(asker.own?.audiences ?? [])}` : key;
  }

  private fill(key: string, wanted: Wanted, make: () => Promise<Answer>): Promise<Answer> {
    const known = this.pending.get(key);
    if (known) return known;
    const made = make()
      .catch(keepRefusal)
      .then((answer) => {
        // Anyone can make up names, and those must not push real views out.
        if (answer || this.isConfigured(wanted)) this.cache.set(key, answer);
        return answer;
      })
      .finally(() => this.pending.delete(key));
    this.pending.set(key, made);
    return made;
  }

  /** Readers come first. While they keep asking for new views, a check still goes on, but slowly. */
  private async afterReplies(): Promise<void> {
    await nextTurn();
    if (this.pending.size === 0) return;
    await sleep(CHECK_PAUSE_MS);
    await Promise.allSettled(this.pending.values());
    await nextTurn();
  }

  private isConfigured({ name }: Wanted): boolean {
    return name !== undefined && Object.hasOwn(this.options.documents ?? {}, name);
  }

  private async make(edition: Edition, asker: Asker, readerKey: string, wanted: Wanted): Promise<Content | null> {
    const views = this.listed.get(readerKey) ?? new ReaderViews(this.options, edition, asker);
    const { reporter } = edition;
    try {
      const value = wanted.format === 'list' ? await views.list() : await views.document(wanted.name);
      if (wanted.format === 'list') this.keepListed(readerKey, views);
      if (!value) return null;
      const content = await this.write(value, wanted);
      return reporter.isFull ? { ...content, isUnchecked: true } : content;
    } finally {
      if (!reporter.isFull) reporter.checkLater(views.takeUnchecked());
    }
  }

  private keepListed(readerKey: string, views: ReaderViews): void {
    this.listed.set(readerKey, views);
    for (const oldest of this.listed.keys()) {
      if (this.listed.size > KEPT_LISTS) this.listed.delete(oldest);
    }
  }

  private async write(value: object, { format }: Wanted): Promise<Content> {
    await nextTurn();
    const text =
      format === 'yaml' ? (await import('../../files/yaml/stringify.js')).stringifyYaml(value) : stringifyJson(value);
    await nextTurn();
    return toContent(text, format === 'yaml' ? YAML_TYPE : JSON_TYPE, this.options.compress !== false);
  }
}

function isUnchecked(answer: Answer): boolean {
  return !!answer && !(answer instanceof Error) && answer.isUnchecked === true;
}

/** `strict` refuses the same view every time. Any other failure may come from a callback, and pass. */
function keepRefusal(error: unknown): SieveError {
  if (error instanceof SieveError && error.code === 'strict') return error;
  throw error;
}

/** The order of an `allow` list makes no difference, and it may be long. */
function digestOf(allow: Viewer['allow']): string | undefined {
  const selectors = allow && [...new Set(allow.map((selector) => JSON.stringify(selector)))].sort();
  return selectors && createHash('sha256').update(selectors.join('\n')).digest('base64');
}
