// What each key means in one type of object, and which function reads its value. A description repeats a few dozen keys
// many thousand times, so that is worked out for the first of each.
import { remember } from './json.js';
import type { Site } from './outline.js';
import { siteRuleFor, type Reading, type SiteRule } from './outline-draft.js';
import type { Key } from './pointer.js';
import { stringReaderFor, type StringReader } from './string-readers.js';
import { traitOf } from './traits.js';
import { childType, type NodeType } from './types.js';

/** Reads the object or the list under a key of `holder`. */
export type PartReader = (reading: Reading, value: object, table: KeyTable, holder: Site, key: Key) => void;

/** Reads what is inside the object or the list at `site`. */
export type ContentReader = (reading: Reading, value: object, table: KeyTable, site: Site) => void;

export interface Readers {
  /** For a part that lies in the unit. It may be passed over, or be a unit itself. */
  readonly read: PartReader;
  /** For the unit, and for each part that is not passed over. */
  readonly readContent: ContentReader;
}

export interface KeyMeaning {
  readonly traits: number;
  /** It is a marker, nearly one, or something that rules may strip. */
  readonly mayBeMarker: boolean;
  /** Nothing where a string is just data. */
  readonly readString: StringReader | undefined;
  /** The table for an object under this key, and that for a list. */
  readonly object: KeyTable;
  readonly list: KeyTable;
}

/** A marker starts with x. A mistyped one may start with white space, or with a letter that only looks like an x. */
const MAY_BE_MARKER = /^(x|[^!-~])/i;

/** Stands for an index of a list, and for a key of a map that is only a name. */
export const ANY_ENTRY = '0';

export class KeyTable implements Readers {
  readonly read: PartReader;
  readonly readContent: ContentReader;
  /** Nothing for a type of which no part is a site. */
  readonly listIfSite: SiteRule | undefined;
  private readonly meanings = new Map<string, KeyMeaning>();

  /** @param tables Those of the other types, as far as they have been needed. */
  constructor(
    readonly type: NodeType,
    readers: Readers,
    private readonly tables: KeyTables,
  ) {
    this.read = readers.read;
    this.readContent = readers.readContent;
    this.listIfSite = siteRuleFor(type);
  }

  meaningOf(key: string): KeyMeaning {
    return this.meanings.get(key) ?? this.learn(key);
  }

  private learn(key: string): KeyMeaning {
    const { type, tables } = this;
    const object = childType(type, key, {});
    const meaning = {
      traits: type.shape === 'object' ? traitOf(key) : 0,
      mayBeMarker: type.extensible && MAY_BE_MARKER.test(key),
      readString: stringReaderFor(type, key, object),
      object: tables.of(object),
      list: tables.of(childType(type, key, [])),
    };
    this.meanings.set(key, meaning);
    return meaning;
  }
}

export class KeyTables {
  private readonly byType = new Map<NodeType, KeyTable>();

  constructor(private readonly readersFor: (type: NodeType) => Readers) {}

  of(type: NodeType): KeyTable {
    return remember(this.byType, type, () => new KeyTable(type, this.readersFor(type), this));
  }
}
