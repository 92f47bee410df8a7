import type { Content } from './content.js';

/** What an entry costs beside its bytes: the map's slot, the objects and the hash. */
const OVERHEAD = 1024;

/** Finished views, bounded by bytes; the one that has gone unused longest leaves first. `null` is "no such view". */
export class ViewCache {
  private readonly entries = new Map<string, Content | null>();
  private bytes = 0;

  constructor(private readonly limit: number) {}

  get(key: string): Content | null | undefined {
    const content = this.entries.get(key);
    if (content !== undefined) {
      this.entries.delete(key);
      this.entries.set(key, content);
    }
    return content;
  }

  set(key: string, content: Content | null): void {
    this.delete(key);
    if (sizeOf(key, content) > this.limit) return;
    this.entries.set(key, content);
    this.bytes += sizeOf(key, content);
    for (const oldest of this.entries.keys()) {
      if (this.bytes <= this.limit) break;
      this.delete(oldest);
    }
  }

  private delete(key: string): void {
    const content = this.entries.get(key);
    if (content !== undefined) this.bytes -= sizeOf(key, content);
    this.entries.delete(key);
  }
}

function sizeOf(key: string, content: Content | null): number {
  return OVERHEAD + key.length * 2 + (content?.body.length ?? 0) + (content?.gzipped?.length ?? 0);
}
