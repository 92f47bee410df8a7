// What each key means in one type of object. A description repeats a few dozen keys many thousand times, so that is
// worked out for the first of each.
import { mayBeMarker } from './glances.js';
import { isExtensionKey, remember } from './json.js';
import { traitOf } from './traits.js';
import { childType, UNKNOWN, type NodeType } from './types.js';

/** What a string under a key can be. */
export type TextKind =
  /** A `$ref` or a `$dynamicRef`. */
  | 'reference'
  | 'operationRef'
  /** A description or a summary, in which a passage may be marked. */
  | 'prose'
  /** The value of an extension, which may point at a component. */
  | 'pointer'
  /** Only a mistake, since an object belongs there. */
  | 'mistake';

export interface KeyMeaning {
  readonly traits: number;
  /** It is a marker, nearly one, or something that rules may strip. */
  readonly mayBeMarker: boolean;
  /** Nothing where a string is just data. */
  readonly text: TextKind | undefined;
  /** The table for an object under this key, and that for a list. */
  readonly object: KeyTable;
  readonly list: KeyTable;
}

/** Stands for an index of a list, and for a key of a map that is only a name. */
export const ANY_ENTRY = '0';

export class KeyTable {
  private readonly meanings = new Map<string, KeyMeaning>();

  /** @param tables Those of the other types, as far as they have been needed. */
  constructor(
    readonly type: NodeType,
    private readonly tables: KeyTables,
  ) {}

  meaningOf(key: string): KeyMeaning {
    return this.meanings.get(key) ?? this.learn(key);
  }

  private learn(key: string): KeyMeaning {
    const { type, tables } = this;
    const object = childType(type, key, {});
    const meaning = {
      traits: type.shape === 'object' ? traitOf(key) : 0,
      mayBeMarker: type.extensible && mayBeMarker(key),
      text: textKindOf(type, key, object),
      object: tables.of(object),
      list: tables.of(childType(type, key, [])),
    };
    this.meanings.set(key, meaning);
    return meaning;
  }
}

export class KeyTables {
  private readonly byType = new Map<NodeType, KeyTable>();

  of(type: NodeType): KeyTable {
    return remember(this.byType, type, () => new KeyTable(type, this));
  }
}

function textKindOf(type: NodeType, key: string, child: NodeType): TextKind | undefined {
  if (key === '$ref') return 'reference';
  if (key === '$dynamicRef' && type.name === 'schema') return 'reference';
  if (key === 'operationRef' && type.name === 'link') return 'operationRef';
  if (key === 'type' || key === 'format') return undefined;
  if (type.extensible && (key === 'description' || key === 'summary')) return 'prose';
  if (type === UNKNOWN || (type.extensible && isExtensionKey(key))) return 'pointer';
  return child.shape === 'object' ? 'mistake' : undefined;
}
