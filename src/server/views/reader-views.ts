// The documents that one reader may have. Each is made when it is first asked for, and only once.
import type { DocumentIndex } from '../../openapi/document-index.js';
import { remember, type JsonObject } from '../../openapi/json.js';
import type { View } from '../../pipeline/run.js';
import type { Group } from '../../rules/groups.js';
import type { DocumentOptions, Rules } from '../../rules/types.js';
import { byPosition, overridesOf, titleIn } from '../../views/documents.js';
import { splitIndex } from '../../views/split.js';
import { viewOf } from '../../views/view.js';
import type { DocsOptions } from '../options.js';
import { mayHave, rulesOf, type Asker } from './asker.js';
import { NO_OPERATIONS, signInView } from './sign-in-view.js';
import { nextTurn, runInTurns } from './turns.js';
import { failOnFaults } from './warnings.js';

/** What the documents are made from. */
export interface Sources {
  readonly index: DocumentIndex;
  /** What each named document is made from, after its overlays. Only the preview, with its one reader, gives it. */
  readonly overlaid: ReadonlyMap<string, DocumentIndex> | undefined;
}

type Named = Group & { readonly document: object };

export class ReaderViews {
  private readonly configured = new Map<string, Promise<Named[]>>();
  /** Every document of `split`, once they have been listed. */
  private split: Named[] | undefined = undefined;
  private unchecked: View[] = [];

  constructor(
    private readonly options: DocsOptions,
    private readonly sources: Sources,
    private readonly asker: Asker,
  ) {}

  /** What `documents.json` holds. */
  async list(): Promise<{ name: string; title: string }[]> {
    return (await this.all()).map(({ name, title = name }) => ({ name, title }));
  }

  /** Nothing if this reader has no such document. Without a name, it is the reader's first. */
  async document(name: string | undefined): Promise<object | undefined> {
    const { documents, split } = this.options;
    if (name !== undefined) {
      const own = documents && Object.hasOwn(documents, name) ? documents[name] : undefined;
      const [found] = own ? await this.configuredDocument(name, own) : this.splitDocuments(name);
      return found?.document;
    }
    if (!documents && !split) return (await this.view(this.sources.index)).document;
    // The shared rules alone may show more than any named document does, so the first of those stands in.
    const [first] = await this.all();
    return first?.document ?? this.signInDocument();
  }

  /** The views that have been made since the last call, and whose warnings nobody has looked at. */
  takeUnchecked(): View[] {
    const views = this.unchecked;
    this.unchecked = [];
    return views;
  }

  /** The named documents that hold an operation for this reader, in their order. */
  private async all(): Promise<Named[]> {
    const found: Named[] = [];
    for (const [name, own] of Object.entries(this.options.documents ?? {}))
      found.push(...(await this.configuredDocument(name, own)));
    this.split ??= this.splitDocuments(undefined);
    return [...found, ...this.split].sort(byPosition);
  }

  private configuredDocument(name: string, own: DocumentOptions): Promise<Named[]> {
    return remember(this.configured, name, async () => {
      if (!mayHave(this.options, this.asker, own)) return [];
      const view = await this.view(this.indexOf(name), own);
      const { document, hasOperations } = view;
      const title = titleIn(view, own.title ?? own.info?.title);
      return hasOperations ? [{ name, title, position: own.position, document }] : [];
    });
  }

  /** @param only The name of the one that is wanted. */
  private splitDocuments(only: string | undefined): Named[] {
    const { documents = {}, split } = this.options;
    if (!split) return [];
    if (this.split) return this.split.filter(({ name }) => name === only);
    const { own } = this.asker;
    const ownOnly = own && split.by === 'audience' ? { audiences: own.audiences ?? [] } : {};
    const { rules, options } = rulesOf(this.options, this.asker, ownOnly);
    const result = splitIndex(this.sources.index, split, rules, { ...options, warn: rules.strict === true, only });
    failOnFaults(result.warnings);
    return result.documents
      .filter(({ name }) => !Object.hasOwn(documents, name))
      .map(({ view, ...named }) => {
        if (!rules.strict) this.unchecked.push(view);
        return named;
      });
  }

  private async view(index: DocumentIndex, named: DocumentOptions = {}): Promise<View> {
    await nextTurn();
    const { rules, options } = rulesOf(this.options, this.asker, named.rules);
    const view = viewOf(index, rules, { ...options, overrides: overridesOf(named) });
    if (rules.strict) failOnFaults(await runInTurns(view.warningsInSteps()));
    else this.unchecked.push(view);
    return view;
  }

  private signInDocument(): JsonObject {
    const { documents = {}, split, page } = this.options;
    const emptyView = (index: DocumentIndex, named?: Rules): JsonObject => {
      const { rules, options } = rulesOf(this.options, this.asker, { ...named, ...NO_OPERATIONS });
      return viewOf(index, rules, options).document;
    };
    const shared = emptyView(this.sources.index);
    const named = Object.entries(documents).map(([name, { rules }]) => emptyView(this.indexOf(name), rules));
    // The documents of `split` have no rules but the shared ones.
    return signInView(shared, split ? [shared] : named, page?.title ?? 'API documentation');
  }

  private indexOf(name: string): DocumentIndex {
    return this.sources.overlaid?.get(name) ?? this.sources.index;
  }
}
