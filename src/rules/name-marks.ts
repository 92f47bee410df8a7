// The masks that `mark` has for one kind of part. Those without a wildcard are filed by name, so many cost little.
import { append } from '../openapi/json.js';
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

const NONE: never[] = [];

export class NameMarks {
  private readonly all: NameMark[] = [];
  /** By the name in lower case, where that has no wildcard. */
  private readonly byName = new Map<string, Reading[]>();
  /** By the name and then the owner, where neither has one. */
  private readonly byOwnerAndName = new Map<string, Map<string, Reading[]>>();
  private readonly others: Reading[] = [];

  /** @param isOwned Its masks may have the form `Owner.name`. */
  constructor(private readonly isOwned: boolean) {}

  add(mask: string, entry: MarkEntry): void {
    const mark = { mask, entry, position: this.all.length, matched: false };
    this.all.push(mark);
    // Both sides may hold dots, so every dot is tried as the divider. Without one, any owner will do.
    const dots = this.isOwned ? [...mask.matchAll(/\./g)].map(({ index }) => index) : [];
    if (dots.length === 0) this.file(mark, mask, undefined);
    for (const dot of dots) this.file(mark, mask.slice(dot + 1), mask.slice(0, dot));
  }

  private file(mark: NameMark, name: string, owner: string | undefined): void {
    const reading = { mark, name: new Mask(name), owner: owner === undefined ? undefined : new Mask(owner) };
    const key = name.toLowerCase();
    if (!isLiteral(name)) {
      this.others.push(reading);
    } else if (owner === undefined || !isLiteral(owner)) {
      append(this.byName, key, reading);
    } else {
      const byOwner = this.byOwnerAndName.get(key) ?? new Map<string, Reading[]>();
      this.byOwnerAndName.set(key, byOwner);
      append(byOwner, owner.toLowerCase(), reading);
    }
  }

  /** Whether a mask fits this name, under some owner. */
  mayName(name: string): boolean {
    const key = name.toLowerCase();
    return this.byName.has(key) || this.byOwnerAndName.has(key) || this.others.some((one) => one.name.matches(name));
  }

  /**
   * The entries whose masks name a part, in the order of the rules.
   *
   * @param ownersOf It is asked only when the name fits.
   */
  find(name: string, ownersOf: () => readonly string[]): readonly MarkEntry[] {
    if (!this.mayName(name)) return NONE;
    const key = name.toLowerCase();
    const byOwner = this.byOwnerAndName.get(key);
    const fitting = [...(this.byName.get(key) ?? NONE), ...this.others.filter((one) => one.name.matches(name))];
    const owners = byOwner || fitting.some(({ owner }) => owner) ? ownersOf() : NONE;
    const readings = [
      ...fitting.filter(({ owner }) => !owner || owners.some((one) => owner.matches(one))),
      ...owners.flatMap((owner) => byOwner?.get(owner.toLowerCase()) ?? NONE),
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
