// Finished views, bounded by bytes. When they do not fit, room is made in two steps:
//   1. Large views give up their plain form and keep the gzipped one, which is about a tenth of the size.
//   2. Whole views leave.
// In both, the view that has gone unused longest is first.
import type { SieveError } from '../../errors.js';
import { WORTH_KEEPING_GZIPPED, type Content, type PackedContent } from '../content.js';

/** The answer to a request. `null` is "no such view", and an error is why `strict` refused it. */
export type Answer = Content | PackedContent | SieveError | null;

/** What an entry costs beside its bytes: the map's slot, the objects and the hash. */
const OVERHEAD = 1024;

export class ViewCache {
  /** In the order of their last use. */
  private readonly entries = new Map<string, Answer>();
  /** The entries that have both forms, in the same order. */
  private readonly packable = new Map<string, PackedContent>();
  private newest: string | undefined = undefined;
  private bytes = 0;

  constructor(private readonly limit: number) {}

  get(key: string): Answer | undefined {
    const answer = this.entries.get(key);
    if (answer !== undefined && key !== this.newest) {
      moveToEnd(this.entries, key);
      moveToEnd(this.packable, key);
      this.newest = key;
    }
    return answer;
  }

  set(key: string, answer: Answer): void {
    this.delete(key);
    const packed = packedFormOf(answer);
    if (sizeOf(key, packed ?? answer) > this.limit) return;
    this.entries.set(key, answer);
    if (packed) this.packable.set(key, packed);
    this.newest = key;
    this.bytes += sizeOf(key, answer);
    this.makeRoom();
  }

  private makeRoom(): void {
    for (const [key, packed] of this.packable) {
      if (this.bytes <= this.limit) return;
      this.bytes -= sizeOf(key, this.entries.get(key)) - sizeOf(key, packed);
      this.entries.set(key, packed);
      this.packable.delete(key);
    }
    for (const key of this.entries.keys()) {
      if (this.bytes <= this.limit) return;
      this.delete(key);
    }
  }

  private delete(key: string): void {
    if (this.entries.has(key)) this.bytes -= sizeOf(key, this.entries.get(key));
    this.entries.delete(key);
    this.packable.delete(key);
  }
}

function moveToEnd<Value>(map: Map<string, Value>, key: string): void {
  const value = map.get(key);
  if (value === undefined) return;
  map.delete(key);
  map.set(key, value);
}

function packedFormOf(answer: Answer): PackedContent | undefined {
  if (!answer || answer instanceof Error || !answer.body || !answer.gzipped) return undefined;
  if (answer.body.length < WORTH_KEEPING_GZIPPED) return undefined;
  return { ...answer, body: undefined, gzipped: answer.gzipped };
}

function sizeOf(key: string, answer: Answer | undefined): number {
  const own = OVERHEAD + key.length * 2;
  if (answer instanceof Error) return own + OVERHEAD * (answer.warnings?.length ?? 0);
  return own + (answer?.body?.length ?? 0) + (answer?.gzipped?.length ?? 0);
}
