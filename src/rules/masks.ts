// Masks know `*`, `?` and, in paths, `**`; `\*` and `\?` are those characters themselves.
// minimatch does the matching, in time that no mask can make exponential.
import { Minimatch, type MinimatchOptions } from 'minimatch';
import { SieveError } from '../errors.js';
import { LIMITS } from '../limits.js';

const OPTIONS: MinimatchOptions = { nobrace: true, noext: true, nonegate: true, nocomment: true, platform: 'linux' };

export function isLiteral(mask: string): boolean {
  return !mask.includes('*') && !mask.includes('?');
}

// minimatch is made for files. A `_` before each segment keeps it from treating '', '.' and '..' specially; a last
// segment after a path lets `/admin/**` match `/admin`; and in a name, a stand-in for `/` lets `*` cross it.
const encodeName = (name: string): string => '_' + name.replaceAll('/', '\0');
const encodePath = (path: string): string => '_' + path.replaceAll('/', '/_') + '/$';

const STAND_INS: Record<string, string> = { '*': '\u0001', '?': '\u0002' };
const standIn = (wildcard: string): string => STAND_INS[wildcard.slice(-1)] ?? wildcard;

/** One mask. It ignores case. */
export class Mask {
  private readonly lower: string;
  private readonly literal: boolean;
  /** The literal text at its two ends, which turns most names away before minimatch is needed. */
  private readonly start: string;
  private readonly end: string;
  /** The reading in which a backslash escapes. The other still holds, for names such as PHP's `App\Models\*`. */
  private readonly escaped: Mask | undefined;
  private matcher: Minimatch | undefined = undefined;

  constructor(
    mask: string,
    private readonly kind: 'name' | 'path' = 'name',
  ) {
    this.lower = mask.toLowerCase();
    this.literal = isLiteral(mask);
    const withStandIns = this.literal ? mask : mask.replace(/\\[*?]/g, standIn);
    this.escaped = withStandIns === mask ? undefined : new Mask(withStandIns, kind);
    if (kind === 'path' && !this.literal && mask.split('**').length - 1 > LIMITS.globstars) {
      throw new SieveError('limit-exceeded', `A path mask may hold ${LIMITS.globstars} "**" at most: ${mask}`);
    }
    const pieces = this.literal ? [this.lower] : this.lower.split(/\/?\*\*\/?|[*?]/);
    this.start = pieces[0] ?? '';
    this.end = pieces.at(-1) ?? '';
  }

  matches(text: string): boolean {
    if (this.escaped?.matches(text.replace(/[*?]/g, standIn))) return true;
    const name = text.toLowerCase();
    if (this.literal) return name === this.lower;
    if (!name.startsWith(this.start) || !name.endsWith(this.end)) return false;
    const isPath = this.kind === 'path';
    if (!isPath && this.lower === '*') return true;
    const encode = isPath ? encodePath : encodeName;
    this.matcher ??= new Minimatch(toGlob(encode(this.lower), isPath), OPTIONS);
    return this.matcher.match(encode(name));
  }
}

/** Masks of which any may match. */
export class MaskList {
  private readonly masks: Mask[];

  constructor(masks: readonly string[], kind?: 'name' | 'path') {
    this.masks = masks.map((mask) => new Mask(mask, kind));
  }

  matches(name: string): boolean {
    for (const mask of this.masks) if (mask.matches(name)) return true;
    return false;
  }

  matchesAny(names: readonly string[]): boolean {
    for (const name of names) if (this.matches(name)) return true;
    return false;
  }
}

function toGlob(encoded: string, path: boolean): string {
  const escaped = encoded.replace(/[[\]\\]/g, '\\$&');
  return path ? escaped.replace(/(?<=^|\/)_\*\*(?=\/)/g, '**') : escaped;
}
