// Each reader's documents, made on demand and cached by what can tell readers apart.
import { createHash } from 'node:crypto';
import type { Warning } from '../errors.js';
import { stringifyJson } from '../files/json/stringify.js';
import { allRulesOf, byPosition, mergeRules, withInfo } from '../views/documents.js';
import type { DocumentIndex } from '../openapi/document-index.js';
import { failOnWarnings } from '../pipeline/check/strict.js';
import type { View } from '../pipeline/run.js';
import { splitIndex } from '../views/split.js';
import { viewOf } from '../views/view.js';
import type { Group } from '../rules/groups.js';
import { isAuthenticated } from '../rules/reader.js';
import type { Rules, Viewer } from '../rules/types.js';
import { ViewCache } from './cache.js';
import { toContent, type Content } from './content.js';
import { currentDocument } from './inputs.js';
import type { DocsOptions } from './options.js';
import { vocabularyOf, type Vocabulary } from './vocabulary.js';

/** Who is asking. Without `authenticate`, the viewer is left to the rules. */
export interface Asker {
  readonly viewer: Viewer | undefined;
  readonly flags: ReadonlySet<string>;
}

/** A document by its name (none for the first), or the list of documents. */
export type Wanted =
  | { readonly format: 'json' | 'yaml'; readonly name: string | undefined }
  | { readonly format: 'list'; readonly name?: undefined };

interface Edition {
  readonly id: number;
  readonly index: DocumentIndex;
  readonly vocabulary: Vocabulary;
}

type Named = Group & { readonly document: object };

const JSON_TYPE = 'application/json; charset=utf-8';
const DEFAULT_CACHE_BYTES = 64 * 2 ** 20;

export class Views {
  private readonly cache: ViewCache;
  private readonly edition: () => Edition | Promise<Edition>;

  constructor(private readonly options: DocsOptions) {
    const { cacheBytes = DEFAULT_CACHE_BYTES } = options;
    const allRules = allRulesOf(options);
    let editions = 0;
    this.cache = new ViewCache(cacheBytes);
    this.edition = currentDocument(options, (index) => {
      const vocabulary = vocabularyOf(index.source.root.fields, allRules);
      vocabulary.featureFlags = new Set([...vocabulary.featureFlags].map((name) => name.toLowerCase()));
      return { id: editions++, index, vocabulary };
    });
  }

  /** Nothing when this reader has no such document. */
  async get(asker: Asker, wanted: Wanted): Promise<Content | undefined> {
    const edition = await this.edition();
    const write = wanted.format === 'yaml' ? (await import('../files/yaml/stringify.js')).stringifyYaml : undefined;
    // Nothing is awaited from here on, so the view is made from exactly what its key was made from.
    const key = `${edition.id} ${wanted.format} ${keyOf(asker, edition.vocabulary)} ${wanted.name === undefined ? '' : `/${wanted.name}`}`;
    let content = this.cache.get(key);
    if (content === undefined) {
      const value = this.make(edition.index, asker, wanted);
      if (!value) content = null;
      else
        content = write
          ? toContent(write(value), 'application/yaml; charset=utf-8')
          : toContent(stringifyJson(value, 0), JSON_TYPE);
      // Anyone can make up names, and those must not push real views out.
      if (content || this.isConfigured(wanted)) this.cache.set(key, content);
    }
    return content ?? undefined;
  }

  private isConfigured(wanted: Wanted): boolean {
    return wanted.format !== 'list' && Object.hasOwn(this.options.documents ?? {}, wanted.name ?? '');
  }

  private make(input: DocumentIndex, asker: Asker, wanted: Wanted): object | undefined {
    const { documents, split } = this.options;
    if (wanted.format === 'list')
      return this.named(input, asker, undefined).map(({ name, title = name }) => ({ name, title }));
    if (wanted.name !== undefined) return this.named(input, asker, wanted.name)[0]?.document;
    if (!documents && !split) return this.filter(input, this.rulesFor(asker)).document;
    // The shared rules alone may show more than any named document does, so the first of those stands in.
    return (
      this.named(input, asker, undefined)[0]?.document ??
      this.filter(input, this.rulesFor(asker, { include: [], sweep: 'unreachable', keep: [], strict: false })).document
    );
  }

  /** The named documents that hold an operation for this reader, in their order. */
  private named(input: DocumentIndex, asker: Asker, only: string | undefined): Named[] {
    const { documents = {}, split } = this.options;
    const found: Named[] = [];
    for (const [name, { title, description, position, rules }] of Object.entries(documents)) {
      if (only !== undefined && name !== only) continue;
      const { document, hasOperations } = this.filter(input, this.rulesFor(asker, rules));
      if (hasOperations) found.push({ name, title, position, document: withInfo(document, { title, description }) });
    }
    if (split && !(only !== undefined && Object.hasOwn(documents, only))) {
      const rules = this.rulesFor(asker);
      const result = splitIndex(input, split, rules, { warn: rules.strict === true, keepSchemes: true, only });
      failOnFaults(result.warnings);
      found.push(...result.documents.filter(({ name }) => !Object.hasOwn(documents, name)));
    }
    return found.sort(byPosition);
  }

  private filter(input: DocumentIndex, rules: Rules): View {
    const view = viewOf(input, rules, { keepSchemes: true });
    if (rules.strict) failOnFaults(view.warnings());
    return view;
  }

  private rulesFor({ viewer, flags }: Asker, own?: Rules): Rules {
    const rules = mergeRules({ ...this.options.rules, features: [...flags] }, own);
    return {
      ...rules,
      viewer: viewer ? { ...viewer, allow: viewer.allow ?? rules.viewer?.allow } : (rules.viewer ?? {}),
    };
  }
}

/** An empty view, one user's odd role, or a stale row in their `allow` list is no fault of the document. */
function failOnFaults(warnings: readonly Warning[]): void {
  const isAboutReader = ({ code, message }: Warning): boolean =>
    code === 'no-operations' ||
    code === 'misspelled-name' ||
    (code === 'unmatched-selector' && message.startsWith('allow '));
  failOnWarnings(warnings.filter((warning) => !isAboutReader(warning)));
}

function keyOf({ viewer, flags }: Asker, vocabulary: Vocabulary): string {
  const key = among(flags, vocabulary.featureFlags);
  if (!viewer) return key;
  const { roles = [], policies = [], scopes, allow } = viewer;
  // Roles can meet a security requirement too.
  const granted = scopes && vocabulary.scopes.size > 0 ? among([...scopes, ...roles], vocabulary.scopes) : '-';
  const selectors = allow && [...new Set(allow.map((selector) => JSON.stringify(selector)))].sort();
  const allowed = selectors ? createHash('sha256').update(selectors.join('\n')).digest('base64') : '-';
  return `${key} ${isAuthenticated(viewer)} ${among(roles, vocabulary.roles)} ${among(policies, vocabulary.policies)} ${granted} ${allowed}`;
}

/** The known names among these, in one order. As JSON, so that no name can pass for two. */
function among(names: Iterable<string>, known: ReadonlySet<string>): string {
  const found: string[] = [];
  for (const name of names) if (known.has(name) && !found.includes(name)) found.push(name);
  return found.length === 0 ? '[]' : JSON.stringify(found.sort());
}
