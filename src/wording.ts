// Numbers and names in messages.

/** `1,234`. `toLocaleString` would first load the locale data, which takes as long as filtering does. */
export function grouped(number: number): string {
  return String(number).replace(/\B(?=(\d{3})+$)/g, ',');
}

export function count(number: number, noun: string): string {
  return `${grouped(number)} ${noun}${number === 1 ? '' : 's'}`;
}

/** A name from a document, so that Markdown draws it as it is, and makes no link of it. `_` is harmless inside a word. */
export function asMarkdownText(text: string): string {
  return text
    .replace(/\s+/g, ' ')
    .replace(/[\\`*[\]<>&~$@|]|(?<![a-z\d])_|_(?![a-z\d])|:(?=\/\/)|(?<=www)\./gi, '\\$&');
}

const MOST_NAMES = 3;

/** `a, b, c and 4 more` */
export function someOf(names: readonly string[]): string {
  const rest = names.length - MOST_NAMES;
  return names.slice(0, MOST_NAMES).join(', ') + (rest > 0 ? ` and ${grouped(rest)} more` : '');
}
