// Many overlays are written for JSONPath libraries that are older than RFC 9535. We do not guess what such a query
// selects, but show how to write it.

const quoted = (name: string): string => `'${name.replace(/['\\]/g, '\\$&')}'`;
const STRING = /('(?:[^'\\]|\\.)*'|"(?:[^"\\]|\\.)*")/;

/** Each rewrites the pieces of a query that lie outside its strings. */
const REWRITES: readonly ((piece: string) => string)[] = [
  // `.['a']`
  (piece) => piece.replace(/(?<!\.)\.\[/g, '['),
  // `[get,post]`
  (piece) =>
    piece.replace(/\[\s*([a-z_][\w-]*(?:\s*,\s*[a-z_][\w-]*)*)\s*\]/gi, (_, names: string) => {
      return `[${names
        .split(',')
        .map((name) => quoted(name.trim()))
        .join(', ')}]`;
    }),
  // `./pets/{id}`, `.200`, `.application/json`, `.$ref`
  (piece) =>
    piece.replace(/(?<![\s=<>(]-?\d+)\.(\.?)([^\s.[\]()=!<>&|,*~]+)/g, (whole, descends: string, name: string) => {
      return /^[a-z_][\w-]*$/i.test(name) ? whole : `${descends && '..'}[${quoted(name)}]`;
    }),
  (piece) => piece.replace(/([=!]=)=/g, '$1'),
  (piece) => piece.replace(/(@[^\s=!]*)\s*!=\s*undefined/g, '$1').replace(/(@[^\s=!]*)\s*==\s*undefined/g, '!$1'),
  (piece) => piece.replace(/\[\(@\.length\s*-\s*(\d+)\)\]/g, '[-$1]'),
];

/** `@.summary =~ /beta/` */
function withSearch(query: string): string {
  const match = /(@[^\s=]*)\s*=~\s*(?:\/((?:[^/\\]|\\.)*)\/|'([^']*)'|"([^"]*)")/g;
  return query.replace(match, (_, value: string, ...spellings: (string | undefined)[]) => {
    const pattern = (spellings[0] ?? spellings[1] ?? spellings[2] ?? '').replaceAll('\\/', '/');
    // The RFC's regular expressions have no anchors. `match` is for the whole string, and `search` for a part.
    if (!/^\^|\$$/.test(pattern)) return `search(${value}, ${quoted(pattern)})`;
    const whole = (pattern.startsWith('^') ? pattern.slice(1) : `.*${pattern}`).replace(/\$?$/, (end) =>
      end ? '' : '.*',
    );
    return `match(${value}, ${quoted(whole)})`;
  });
}

/** What to write instead of a query that does not compile, if we can tell. */
export function adviceOn(query: string, isValid: (query: string) => boolean): string | undefined {
  const rooted = query.startsWith('$') ? query : `$.${query}`;
  const pieces = withSearch(rooted).split(STRING);
  const rewritten = pieces
    .map((piece, index) => (index % 2 === 1 ? piece : REWRITES.reduce((text, rewrite) => rewrite(text), piece)))
    .join('');
  if (isValid(rewritten)) return `it is in an older dialect. Write: ${rewritten}`;
  if (!/~|@(property|path|parent)/.test(rewritten)) return undefined;
  return 'the RFC cannot select or test a key, as "~" and "@property" do. Name the keys instead: $.paths[\'/a\', \'/b\']';
}
