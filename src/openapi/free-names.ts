/** Hands out `User`, `User_2`, `User_3`. Names that differ only in case count as the same: generators make files of them. */
export class FreeNames {
  private readonly taken: Set<string>;
  private readonly counts = new Map<string, number>();

  constructor(taken: readonly string[] = []) {
    this.taken = new Set(taken.map((name) => name.toLowerCase()));
  }

  reserve(name: string): void {
    this.taken.add(name.toLowerCase());
  }

  take(stem: string): string {
    let name = stem;
    let count = this.counts.get(stem) ?? 1;
    while (this.taken.has(name.toLowerCase())) name = `${stem}_${++count}`;
    this.counts.set(stem, count);
    this.reserve(name);
    return name;
  }
}
