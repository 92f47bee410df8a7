// The last line of defence. We cannot list every place where a name may stand, so the finished document is searched for
// the name of all that was hidden and that nothing visible has. This knows nothing of how the document was mended.
import { asList, remember, type JsonObject } from '../../openapi/json.js';
import type { Place } from '../../openapi/place.js';
import { propertiesIn, schemaOf } from '../../openapi/schemas.js';
import type { Plan } from '../mend/edits.js';
import type { Occurrence } from '../name-finder.js';
import type { Outcome } from '../reach/outcome.js';
import type { Steps } from '../steps.js';
import { EnumCopies } from './enum-copies.js';
import { GeneratedNames } from './generated-names.js';
import { HiddenNames, isDeliberate, type HiddenName } from './hidden-names.js';
import { originFinder } from '../finish/origin.js';
import { PathTree, type PathMention } from './path-tree.js';
import { isProse, keysOf, readResult, type Role, type Trail } from './result.js';
import {
  isDistinctive,
  isInLink,
  isProperNoun,
  isWrittenAsCode,
  isWrittenAsKey,
  standsAlone,
  wordsOf,
} from './spelling.js';

interface Text {
  readonly text: string;
  readonly role: Role;
  readonly at: Trail;
}

/** What a text holds that may turn out to be hidden. */
interface Mentions {
  readonly names: readonly Occurrence[];
  readonly paths: readonly PathMention[];
}

const KEY_KINDS = new Set(['property', 'parameter', 'header']);
const SORT_ORDER = /^[-+]|[ _:.,-]?(asc|desc)(ending)?$/gi;
/** The most words that a name inside another is looked for with. */
const MAX_WORDS = 8;

/** A hidden name that is left. */
export interface Found extends Text {
  readonly kind: string;
  readonly name: string;
  /** Where it starts in the text, if it is only a part of that. */
  readonly start: number | undefined;
}

export function searchForLeftovers(outcome: Outcome, plan: Plan, document: JsonObject): Steps<Found[]> {
  return new LeftoverSearch(outcome, plan).run(document);
}

class LeftoverSearch {
  private readonly hidden: HiddenNames;
  private readonly copies: EnumCopies;
  private readonly generated: GeneratedNames;
  private readonly originOf: ReturnType<typeof originFinder>;
  /** In lower case: what visible parts are called, with the pieces of their paths; and the values of their enums. */
  private readonly names = new Set<string>();
  private readonly values = new Set<string>();
  private readonly paths = new Set<string>();
  /** The names as they are written. Most recur. */
  private readonly spellings = new Set<string>();
  /** Texts recur, so each is searched once. `null` is "nothing to find". */
  private readonly mentions = new Map<string, Mentions | null>();
  private readonly byWords = new Map<string, [string, HiddenName] | undefined>();
  /** The texts that need a second look. */
  private readonly suspects: Text[] = [];
  /** The names, with only their letters and digits. */
  private wordings: Set<string> | undefined = undefined;
  private readonly found: Found[] = [];

  constructor(
    private readonly outcome: Outcome,
    plan: Plan,
  ) {
    this.hidden = new HiddenNames(outcome, plan);
    this.copies = new EnumCopies(plan);
    this.generated = new GeneratedNames(this.hidden);
    this.originOf = originFinder(outcome.subject.index.source, plan);
  }

  /** Whether a name counts depends on all that is visible, so the whole document is read before anything is judged. */
  *run(document: JsonObject): Steps<Found[]> {
    for (const [field, value] of Object.entries(document)) {
      readResult({ [field]: value }, this.outcome.subject.index.source.root.type, this.note);
      yield;
    }
    for (const entry of this.suspects) {
      const { text, role } = entry;
      if (role === 'name' || role === 'exampleName') this.inCompound(entry);
      if (role === 'name') continue;
      if (role === 'listed') this.inEnum(entry);
      if (role === 'listed' && this.copies.holdsHiddenValue(entry.at.holder, text))
        this.report(entry, 'enum value', text);
      const mentions = this.mentions.get(text);
      for (const { name, start } of mentions?.names ?? []) this.judge(entry, name, start);
      for (const path of mentions?.paths ?? []) this.judgePath(entry, path);
    }
    for (const { at, kind, name } of this.generated.found()) this.report({ text: name, role: 'name', at }, kind, name);
    return this.found;
  }

  private readonly note = (text: string, role: Role, at: Trail): void => {
    if (role === 'name') {
      this.noteName(text, at);
      this.generated.note(text, at);
      if (at.type.swept && at.type.entries?.name === 'schema') this.suspects.push({ text, role, at });
      return;
    }
    if (role === 'listed') this.values.add(text.toLowerCase());
    const isSuspect =
      this.mayMentionHidden(text) || role === 'exampleName' || (role === 'listed' && this.isSuspectValue(text, at));
    if (isSuspect) this.suspects.push({ text, role, at });
  };

  /** Most hidden names are those of visible parts too. Once that is known, a text with such a name is no suspect. */
  private mayMentionHidden(text: string): boolean {
    const known = this.mentions.get(text);
    if (known === null) return false;
    const mentions = known ?? this.mentionsIn(text);
    const isOpen = mentions.paths.length > 0 || !mentions.names.every(({ name }) => this.isVisible(name));
    this.mentions.set(text, isOpen ? mentions : null);
    return isOpen;
  }

  /** Whether a part or a value that has been read so far is called so. */
  private isVisible(name: string): boolean {
    const lower = name.toLowerCase();
    return this.names.has(lower) || this.values.has(lower);
  }

  private isSuspectValue(text: string, { holder }: Trail): boolean {
    return this.namedByValue(text) !== undefined || this.copies.holdsHiddenValue(holder, text);
  }

  /** The hidden name that has the same words as a value of an enum, apart from a sort order. */
  private namedByValue(text: string): [string, HiddenName] | undefined {
    if (!this.hidden.anyDeliberate) return undefined;
    return remember(this.byWords, text, () => this.hidden.withWords(wordsOf(bare(text))));
  }

  private noteName(text: string, at: Trail): void {
    if (!this.spellings.has(text)) {
      this.spellings.add(text);
      this.names.add(text.toLowerCase());
    }
    const isPath = at.type.name === 'paths';
    if (isPath) this.paths.add(text);
    if (!isPath && at.key !== 'url' && at.key !== 'basePath') return;
    const lower = text.toLowerCase();
    const pieces = [lower.replace(/^\w+:\/\/|\/$/g, '')].concat(lower.split(/[/{}?#=&]/), lower.split(/[^\w-]/));
    pieces.forEach((piece) => this.names.add(piece));
  }

  private mentionsIn(text: string): Mentions {
    const names = this.hidden.findIn(text);
    if (!text.includes('/')) return { names, paths: [] };
    const { index, caches } = this.outcome.subject;
    return {
      names,
      paths: (caches.pathTree ??= new PathTree(index.source.root, index.operations.routes)).findIn(text),
    };
  }

  /** A text that a shown path matches as well as any is about that one. */
  private judgePath(entry: Text, { routes, start }: PathMention): void {
    const [route] = routes;
    if (!route || routes.some(({ path }) => this.paths.has(path))) return;
    // The examples of a slice link to the rest of the API, and nobody called that secret.
    if (isProse(entry.role) || isDeliberate(this.outcome.visibility.hidden(route.layers[0])))
      this.report(entry, 'path', route.path, start);
  }

  private judge(entry: Text, name: string, start: number): void {
    const { text, role } = entry;
    const end = start + name.length;
    if (this.isVisible(name) || !standsAlone(text, start, end)) return;
    const isWhole = name === text;
    const counts = ({ kind, place, deliberate }: HiddenName): boolean => {
      if (isInLink(text, start))
        return isDistinctive(name) && kind !== 'schema' && (deliberate || kind === 'operationId');
      // Only what is written for people can send them to a part that a slice has left out.
      if (isDistinctive(name)) return deliberate || isProse(role) || (kind !== 'schema' && kind !== 'operationId');
      if (!deliberate) return false;
      if (isWhole && role !== 'prose')
        return role === 'data'
          ? kind === 'enum value'
          : role === 'dataKey'
            ? KEY_KINDS.has(kind)
            : role !== 'extensionKey' ||
              (kind === 'enum value' && isAboutEnum(entry.at)) ||
              this.isBeside(entry, place);
      if (isWrittenAsCode(text, start, end)) return true;
      if (KEY_KINDS.has(kind) && isWrittenAsKey(text, start, end)) return true;
      if (!isProse(role)) return false;
      if (kind === 'enum value') return /^[A-Z]{5,}$/.test(name) || this.isBeside(entry, place);
      return (kind === 'schema' || kind === 'tag') && isProperNoun(text, start, end);
    };
    const found = this.hidden.lookUp(name, counts);
    if (found) this.report(entry, found.kind, name, start);
  }

  /** Whether a text belongs to the very part that has lost something, where even a plain word will mean that. */
  private isBeside({ at }: Text, lost: Place): boolean {
    const owner = this.originOf(keysOf(at)).closest(({ type }) => type.shape === 'object');
    return !!owner && lost.depth - owner.depth <= 3 && !!lost.closest((above) => above === owner);
  }

  /** The values of a `sortBy` or `fields` enum name properties. */
  private inEnum(entry: Text): void {
    const [name, found] = this.namedByValue(entry.text) ?? [];
    if (name === undefined || found?.kind !== 'property' || this.names.has(name.toLowerCase())) return;
    const siblings = new Set(Object.keys(propertiesIn(schemaOf(found.place))).map((key) => wordsOf(key).join(' ')));
    const others = asList(entry.at.holder).filter((value) => bare(value) !== bare(entry.text));
    const hasSibling = others.some((value) => siblings.has(wordsOf(bare(value)).join(' ')));
    // In a list of other things, such as kinds of event, the same word is no trace of the property.
    const listsNames = others.filter((value) => this.names.has(bare(value).toLowerCase())).length * 2 >= others.length;
    if (hasSibling || (isDistinctive(name) && listsNames)) this.report(entry, found.kind, name);
  }

  /** A generic wrapper is named after what it wraps (`PageAudit`), and an example after what it shows. */
  private inCompound(entry: Text): void {
    const isExample = entry.role === 'exampleName';
    if (!this.hidden.anyDeliberate) return;
    const words = wordsOf(entry.text);
    for (let start = 0; start < words.length; start++) {
      for (let end = start + 1; end <= Math.min(words.length, start + MAX_WORDS); end++) {
        const [name, found] = this.hidden.withWords(words.slice(start, end)) ?? [];
        if (name === undefined || !found || this.isVisible(name)) continue;
        const counts = isExample
          ? (end - start > 1 || words.length === 1) && !this.isInVisibleName(words, start, end)
          : found.kind === 'schema' && this.wrapped(entry, found.place);
        if (counts) this.report(entry, found.kind, name);
      }
    }
  }

  /** `getUserList-200` is named after the visible `getUserList`, and not after the hidden `getUser`. */
  private isInVisibleName(words: readonly string[], start: number, end: number): boolean {
    this.wordings ??= new Set([...this.names].map((name) => name.replace(/[^a-z\d]/g, '')));
    for (let from = Math.max(0, start - MAX_WORDS); from <= start; from++)
      for (let to = end; to <= Math.min(words.length, end + MAX_WORDS); to++)
        if (to - from > end - start && this.wordings.has(words.slice(from, to).join(''))) return true;
    return false;
  }

  /** Whether a schema referred to a hidden one. `UserRole` is no trace of `User`. */
  private wrapped({ at }: Text, schema: Place): boolean {
    return this.outcome.subject.index.outline(this.originOf(keysOf(at))).edges.some(({ target }) => target === schema);
  }

  private report(entry: Text, kind: string, name: string, start?: number): void {
    this.found.push({ ...entry, kind, name, start });
  }
}

/** True for a key in `x-enumDescriptions` and its like. */
const isAboutEnum = ({ up }: Trail): boolean => /^x-.*enum/i.test(String(up?.key));

const bare = (value: unknown): string => String(value).replace(SORT_ORDER, '');
