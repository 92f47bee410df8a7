// The tags of a description: how they are declared, and which operations have them.
import { append, isObject, valueText } from './json.js';
import type { OperationIndex } from './operation-index.js';
import type { Operation } from './operations.js';
import type { Place } from './place.js';

export function tagName(tag: Place): string {
  return valueText(isObject(tag.value) ? tag.value.name : tag.value);
}

export class TagIndex {
  /** The entries of `tags`, by name. */
  readonly declared = new Map<string, Place[]>();
  private byName: Map<string, Operation[]> | undefined = undefined;
  private spellings: Map<string, string[]> | undefined = undefined;
  private inUse: Set<string> | undefined = undefined;
  private idle: string[] | undefined = undefined;

  constructor(
    root: Place,
    private readonly operations: OperationIndex,
  ) {
    for (const tag of root.entries('tags')) append(this.declared, tagName(tag), tag);
  }

  /** Whether the description has a tag of this name, which is in lower case. */
  readonly has = (name: string): boolean => this.spellingsOf(name).length > 0;

  /** The operations with a tag of this name, which is in lower case. */
  operationsWith(name: string): Operation[] {
    return this.spellingsOf(name).flatMap((spelling) => this.users().get(spelling) ?? []);
  }

  /** All that are declared or used. */
  get names(): Set<string> {
    return new Set([...this.declared.keys(), ...this.users().keys()]);
  }

  /** A tag's name, then its parent's, and so on. */
  lineage(name: string): string[] {
    const names = new Set([name]);
    for (const one of names) {
      for (const { fields } of this.declared.get(one) ?? [])
        if (typeof fields.parent === 'string') names.add(fields.parent);
    }
    return [...names];
  }

  /** Whether an operation has this tag, or one under it. */
  isUsed(name: string): boolean {
    return (this.inUse ??= new Set([...this.users().keys()].flatMap((one) => this.lineage(one)))).has(name);
  }

  /** The declared tags that no operation uses: pages of prose. */
  get unused(): readonly string[] {
    return (this.idle ??= [...this.declared.keys()].filter((name) => !this.isUsed(name)));
  }

  private users(): Map<string, Operation[]> {
    if (this.byName) return this.byName;
    const byName = new Map<string, Operation[]>();
    this.operations.all.forEach((operation) => operation.tags.forEach((tag) => append(byName, tag, operation)));
    return (this.byName = byName);
  }

  private spellingsOf(name: string): readonly string[] {
    if (!this.spellings) {
      this.spellings = new Map();
      for (const one of this.names) append(this.spellings, one.toLowerCase(), one);
    }
    return this.spellings.get(name) ?? [];
  }
}
