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

  /** @param spell Gives the name to try first, second, and so on. */
  take(stem: string, spell = (count: number): string => (count === 1 ? stem : `${stem}_${count}`)): string {
    let count = this.counts.get(stem) ?? 1;
    while (this.taken.has(spell(count).toLowerCase())) count++;
    this.counts.set(stem, count);
    this.reserve(spell(count));
    return spell(count);
  }
}
