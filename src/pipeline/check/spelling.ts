// Whether a word in a text is a name, or just English.

const JOINER = /[\w\u00c0-\u1fff-]/;

/** It cannot be taken for a word: `auditLog`, `audit_log`, `issues/list`, `admin:purge`, `X-Debug`, `ON_HOLD`. */
export function isDistinctive(name: string): boolean {
  return /[a-z][A-Z]|[A-Z]{2}[a-z]{2}|[a-zA-Z\d][_./:][a-zA-Z]|[a-zA-Z]_?\d|-.*-|^[xX]-|^[$@_][a-zA-Z]/.test(name);
}

export function standsAlone(text: string, start: number, end: number): boolean {
  const isSign = text[start - 1] === '-' && !JOINER.test(text.charAt(start - 2));
  return (isSign || !JOINER.test(text.charAt(start - 1))) && !JOINER.test(text.charAt(end));
}

/** In quotes, backticks or `<code>`, or set as the parameter of a query. */
export function isWrittenAsCode(text: string, start: number, end: number): boolean {
  const [before, after] = [text.slice(Math.max(0, start - 6), start), text.slice(end, end + 2)];
  return (
    (/[`"']$/.test(before) && /^(\\?[`"']|=)/.test(after)) ||
    (/[?&]$/.test(before) && after[0] === '=') ||
    (before === '<code>' && after === '</')
  );
}

/** As a key in code: `{ margin: 1 }`, `create(margin=1)`, `curl -d 'margin=1'`, `curl -H 'debug: 1'`. */
export function isWrittenAsKey(text: string, start: number, end: number): boolean {
  const [before, after] = [text.slice(Math.max(0, start - 400), start), text.slice(end, end + 3)];
  // An attribute of an HTML element is no key.
  if (/<\w[^<>]*$/.test(before)) return false;
  if (/^=[^=]|^\[/.test(after))
    return /(^|[\s(,'"])$/.test(before) && (after[0] === '=' || /-[dF] ['"]?$/.test(before));
  if (!/^\??:/.test(after)) return false;
  const isInObject = before.lastIndexOf('{') > before.lastIndexOf('}') || /\},\s*$/.test(before);
  return (isInObject && /[{,]$/.test(before.trimEnd())) || /(-H|--header) ['"]$/.test(before);
}

export function isInLink(text: string, index: number): boolean {
  return /:\/\/[^\s)?]*$/.test(text.slice(Math.max(0, index - 200), index));
}

/** A capital in the middle of a sentence, and not in a heading, makes a word a name. */
export function isProperNoun(text: string, start: number, end: number): boolean {
  return (
    /^[A-Z]/.test(text.slice(start, end)) &&
    /(^|\s)[a-z]+ $/.test(text.slice(Math.max(0, start - 20), start)) &&
    !/^ [A-Z]/.test(text.slice(end, end + 2))
  );
}

/** `PageOfAudit_v2` as `page`, `of`, `audit`, `v2`. */
export function wordsOf(name: string): string[] {
  return (name.match(/[A-Z]+(?![a-z])\d*|[A-Z]?[a-z]+\d*|\d+/g) ?? []).map((word) => word.toLowerCase());
}
