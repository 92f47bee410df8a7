// The masks that `mark` has for one kind of part. Those without a wildcard are filed by name, so many cost little.
import { append, remember } from '../openapi/json.js';
import type { MarkEntry } from './mark-entries.js';
import { isLiteral, Mask } from './masks.js';

interface NameMark {
  readonly mask: string;
  readonly entry: MarkEntry;
  /** Where it stands among the others. */
  readonly position: number;
  matched: boolean;
}

/** A mask that has a wildcard, or no owner, read as a name or as `Owner.name`. */
interface OpenMask {
  readonly mark: NameMark;
  readonly name: Mask;
  readonly owner: Mask | undefined;
}

export type NameTest = (name: string) => boolean;

const NONE: never[] = [];
const newNameTable = (): Map<string, NameMark[]> => new Map();

export class NameMarks {
  private readonly all: NameMark[] = [];
  /** The masks like `User.email`, by the owner and then the name. All keys here are in lower case. */
  private readonly byOwnerAndName = new Map<string, Map<string, NameMark[]>>();
  /** The names among those. */
  private readonly ownedNames = new Set<string>();
  /** What their owners start with: `user` for `User.address.street`. */
  private readonly outerOwners = new Set<string>();
  /** The same masks as they are written, for a field that a generator has flattened and called `User.email`. */
  private readonly byWholeName = new Map<string, NameMark[]>();
  /** The open masks, by the name where that has no wildcard. */
  private readonly byName = new Map<string, OpenMask[]>();
  private readonly others: OpenMask[] = [];
  private readonly answers = new Map<string, boolean>();
  /** The masks of `except`. */
  exceptions: NameMarks | undefined = undefined;

  /** @param isOwned Its masks may have the form `Owner.name`. */
  constructor(private readonly isOwned: boolean) {}

  add(mask: string, entry: MarkEntry): void {
    const mark = { mask, entry, position: this.all.length, matched: entry.isScoped === true };
    this.all.push(mark);
    // Both sides may hold dots, so every dot is tried as the divider. Without one, any owner will do.
    if (!this.isOwned || !mask.includes('.')) return this.fileOpen(mark, mask, undefined);
    if (isLiteral(mask)) append(this.byWholeName, mask.toLowerCase(), mark);
    for (let dot = mask.indexOf('.'); dot >= 0; dot = mask.indexOf('.', dot + 1)) {
      const owner = mask.slice(0, dot).toLowerCase();
      const name = mask.slice(dot + 1).toLowerCase();
      if (isLiteral(mask)) this.fileOwned(mark, name, owner);
      else this.fileOpen(mark, name, owner);
    }
  }

  spare(mask: string, entry: MarkEntry): void {
    (this.exceptions ??= new NameMarks(this.isOwned)).add(mask, entry);
  }

  private fileOwned(mark: NameMark, name: string, owner: string): void {
    append(remember(this.byOwnerAndName, owner, newNameTable), name, mark);
    this.ownedNames.add(name);
    if (name.includes('.')) this.outerOwners.add(owner);
  }

  private fileOpen(mark: NameMark, name: string, owner: string | undefined): void {
    const open = { mark, name: new Mask(name), owner: owner === undefined ? undefined : new Mask(owner) };
    if (isLiteral(name)) append(this.byName, name.toLowerCase(), open);
    else this.others.push(open);
  }

  private get hasOpenMasks(): boolean {
    return this.byName.size + this.others.length > 0;
  }

  /** Whether a mask fits this name, under some owner. */
  mayName(name: string): boolean {
    return this.ownedNames.has(name.toLowerCase()) || this.fitsOpenMask(name);
  }

  private fitsOpenMask(name: string): boolean {
    return this.hasOpenMasks && remember(this.answers, name, () => this.openMasksFor(name).length > 0);
  }

  private openMasksFor(name: string): OpenMask[] {
    return [...(this.byName.get(name.toLowerCase()) ?? NONE), ...this.others.filter((one) => one.name.matches(name))];
  }

  /** Tells which names a mask may fit under one of these owners. Nothing when there is none. */
  under(owners: readonly string[]): NameTest | undefined {
    const tables = this.tablesOf(owners);
    const tests: NameTest[] = tables.map((table) => (name) => table.has(name.toLowerCase()));
    if (this.hasOpenMasks) tests.push((name) => this.fitsOpenMask(name));
    return tests.length > 1 ? (name) => tests.some((fits) => fits(name)) : tests[0];
  }

  /** Whether a mask may fit a name inside one of the properties of these owners. */
  reachesInside(owners: readonly string[]): boolean {
    return this.hasOpenMasks || owners.some((owner) => this.outerOwners.has(owner.toLowerCase()));
  }

  private tablesOf(owners: readonly string[]): Map<string, NameMark[]>[] {
    const tables: Map<string, NameMark[]>[] = [];
    for (const owner of owners) {
      const table = this.byOwnerAndName.get(owner.toLowerCase());
      if (table) tables.push(table);
    }
    return tables;
  }

  /**
   * The entries whose masks name a part, in the order of the rules.
   *
   * @param names All that the part answers to.
   * @param ownersOf It is asked only when a name fits.
   */
  find(names: readonly string[], ownersOf: () => readonly string[]): readonly MarkEntry[] {
    const entries = names.flatMap((name) => this.findOne(name, ownersOf));
    const spared = entries.length > 0 ? this.exceptions?.find(names, ownersOf) : undefined;
    return spared ? entries.filter((entry) => !spared.includes(entry)) : entries;
  }

  private findOne(name: string, ownersOf: () => readonly string[]): readonly MarkEntry[] {
    const key = name.toLowerCase();
    const open = this.fitsOpenMask(name) ? this.openMasksFor(name) : NONE;
    const owners = this.ownedNames.has(key) || open.some(({ owner }) => owner) ? ownersOf() : NONE;
    const marks: NameMark[] = [];
    for (const table of this.tablesOf(owners)) marks.push(...(table.get(key) ?? NONE));
    for (const { mark, owner } of open) if (!owner || owners.some((one) => owner.matches(one))) marks.push(mark);
    const inOrder = marks.length > 1 ? [...new Set(marks)].sort((a, b) => a.position - b.position) : marks;
    for (const mark of inOrder) mark.matched = true;
    return inOrder.map(({ entry }) => entry);
  }

  /** The entries whose masks are this very name, dots and all. */
  findWhole(name: string): readonly MarkEntry[] {
    const marks = this.byWholeName.get(name.toLowerCase()) ?? NONE;
    for (const mark of marks) mark.matched = true;
    return marks.map(({ entry }) => entry);
  }

  /** The masks that have matched nothing so far. */
  unmatched(): string[] {
    return this.all.filter(({ matched }) => !matched).map(({ mask }) => mask);
  }
}
