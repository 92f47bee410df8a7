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

/** One way to read a mask: as a name, or as `Owner.name`. */
interface Reading {
  readonly mark: NameMark;
  readonly name: Mask;
  readonly owner: Mask | undefined;
}

export type NameTest = (name: string) => boolean;

const NONE: never[] = [];

export class NameMarks {
  private readonly all: NameMark[] = [];
  /** By the name in lower case, where that has no wildcard. */
  private readonly byName = new Map<string, Reading[]>();
  /** By the owner and then the name, where neither has one. */
  private readonly byOwnerAndName = new Map<string, Map<string, Reading[]>>();
  /** The names among those. */
  private readonly ownedNames = new Set<string>();
  private readonly others: Reading[] = [];
  private readonly answers = new Map<string, boolean>();

  /** @param isOwned Its masks may have the form `Owner.name`. */
  constructor(private readonly isOwned: boolean) {}

  add(mask: string, entry: MarkEntry): void {
    const mark = { mask, entry, position: this.all.length, matched: false };
    this.all.push(mark);
    // Both sides may hold dots, so every dot is tried as the divider. Without one, any owner will do.
    if (!this.isOwned || !mask.includes('.')) return this.file(mark, mask, undefined);
    for (let dot = mask.indexOf('.'); dot >= 0; dot = mask.indexOf('.', dot + 1))
      this.file(mark, mask.slice(dot + 1), mask.slice(0, dot));
  }

  private file(mark: NameMark, name: string, owner: string | undefined): void {
    const reading = { mark, name: new Mask(name), owner: owner === undefined ? undefined : new Mask(owner) };
    const key = name.toLowerCase();
    if (!isLiteral(name)) {
      this.others.push(reading);
    } else if (owner === undefined || !isLiteral(owner)) {
      append(this.byName, key, reading);
    } else {
      const ofOwner = remember(this.byOwnerAndName, owner.toLowerCase(), () => new Map<string, Reading[]>());
      append(ofOwner, key, reading);
      this.ownedNames.add(key);
    }
  }

  /** Whether a mask fits this name, under some owner. */
  mayName(name: string): boolean {
    return remember(this.answers, name, this.fitsAnyMask);
  }

  private readonly fitsAnyMask = (name: string): boolean =>
    this.ownedNames.has(name.toLowerCase()) || this.fitsOpenMask(name);

  /** An open mask has a wildcard, or no owner. */
  private fitsOpenMask(name: string): boolean {
    return this.byName.has(name.toLowerCase()) || this.others.some((one) => one.name.matches(name));
  }

  /** Tells which names a mask may fit under one of these owners. Nothing when there is none. */
  under(owners: readonly string[]): NameTest | undefined {
    const owned = owners.map((owner) => this.byOwnerAndName.get(owner.toLowerCase())).filter((names) => !!names);
    if (owned.length + this.byName.size + this.others.length === 0) return undefined;
    return (name) =>
      this.mayName(name) && (owned.some((names) => names.has(name.toLowerCase())) || this.fitsOpenMask(name));
  }

  /**
   * The entries whose masks name a part, in the order of the rules.
   *
   * @param ownersOf It is asked only when the name fits.
   */
  find(name: string, ownersOf: () => readonly string[]): readonly MarkEntry[] {
    if (!this.mayName(name)) return NONE;
    const key = name.toLowerCase();
    const fitting = [...(this.byName.get(key) ?? NONE), ...this.others.filter((one) => one.name.matches(name))];
    const owners = this.ownedNames.has(key) || fitting.some(({ owner }) => owner) ? ownersOf() : NONE;
    const readings = [
      ...fitting.filter(({ owner }) => !owner || owners.some((one) => owner.matches(one))),
      ...owners.flatMap((owner) => this.byOwnerAndName.get(owner.toLowerCase())?.get(key) ?? NONE),
    ];
    if (readings.length === 0) return NONE;
    const marks = [...new Set(readings.map(({ mark }) => mark))].sort((a, b) => a.position - b.position);
    for (const mark of marks) mark.matched = true;
    return marks.map(({ entry }) => entry);
  }

  /** The masks that have matched nothing so far. */
  unmatched(): string[] {
    return this.all.filter(({ matched }) => !matched).map(({ mask }) => mask);
  }
}
