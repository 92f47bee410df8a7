// Masks know `*`, `?` and, in paths, `**`. minimatch does the matching, in time that no mask can make exponential.
import { Minimatch, type MinimatchOptions } from 'minimatch';
import { SieveError } from '../errors.js';
import { LIMITS } from '../limits.js';

/** Tests a name that is already in lower case. */
export type Matcher = (name: string) => boolean;

const OPTIONS: MinimatchOptions = { nobrace: true, noext: true, nonegate: true, nocomment: true, platform: 'linux' };

export function isLiteral(mask: string): boolean {
  return !mask.includes('*') && !mask.includes('?');
}

// minimatch is made for files. A `_` before each segment keeps it from treating '', '.' and '..' specially; a last
// segment after a path lets `/admin/**` match `/admin`; and in a name, a stand-in for `/` lets `*` cross it.
const encodeName = (name: string): string => '_' + name.replaceAll('/', '\0');
const encodePath = (path: string): string => '_' + path.replaceAll('/', '/_') + '/$';

function compile(mask: string, encode: (text: string) => string): Matcher {
  const lower = mask.toLowerCase();
  if (isLiteral(lower)) return (name) => name === lower;
  const pieces = lower.split(/\/?\*\*\/?|[*?]/);
  const start = pieces[0] ?? '';
  const end = pieces.at(-1) ?? '';
  let matcher: Minimatch | undefined;
  return (name) => {
    if (!name.startsWith(start) || !name.endsWith(end)) return false;
    matcher ??= new Minimatch(toGlob(encode(lower), encode === encodePath), OPTIONS);
    return matcher.match(encode(name));
  };
}

function toGlob(encoded: string, path: boolean): string {
  const escaped = encoded.replace(/[[\]\\]/g, '\\$&');
  return path ? escaped.replace(/(?<=^|\/)_\*\*(?=\/)/g, '**') : escaped;
}

export function nameMatcher(mask: string): Matcher {
  return mask === '*' ? () => true : compile(mask, encodeName);
}

export function pathMatcher(mask: string): Matcher {
  if (mask.split('**').length - 1 > LIMITS.globstars) {
    throw new SieveError('limit-exceeded', `A path mask may hold ${LIMITS.globstars} "**" at most: ${mask}`);
  }
  return compile(mask, encodePath);
}

export function anyOf(masks: readonly string[], matcher: (mask: string) => Matcher = nameMatcher): Matcher {
  const literals = new Set(masks.filter(isLiteral).map((mask) => mask.toLowerCase()));
  const wild = masks.filter((mask) => !isLiteral(mask)).map((mask) => matcher(mask));
  return (name) => literals.has(name) || wild.some((matches) => matches(name));
}
