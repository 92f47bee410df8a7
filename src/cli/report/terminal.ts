// What the command line says beside its output.
import { styleText } from 'node:util';

type Style = 'red' | 'yellow' | 'green' | 'cyan' | 'bold' | 'dim';

/** Colours for a terminal, unless NO_COLOR says no or FORCE_COLOR says yes. */
export function painter(stream: NodeJS.WriteStream): (style: Style, text: string) => string {
  const { FORCE_COLOR, NO_COLOR, TERM } = process.env;
  const coloured = FORCE_COLOR ? FORCE_COLOR !== '0' : stream.isTTY && !NO_COLOR && TERM !== 'dumb';
  return (style, text) => (coloured ? styleText(style, text, { validateStream: false }) : text);
}

/** Control characters, line breaks, and the marks that turn the direction of text. */
const UNPRINTABLE = /[\p{Cc}\u061c\u200e\u200f\u2028-\u202e\u2066-\u2069]/gu;

/** Names come from the document. None may steer a terminal, start a line, or make one read backwards. */
export function printable(line: string): string {
  return line.replace(UNPRINTABLE, (char) =>
    char === '\n' ? '\\n' : `\\u${char.charCodeAt(0).toString(16).padStart(4, '0')}`,
  );
}

const paint = painter(process.stderr);
let showingProgress = false;

/** Shows a line that the next message replaces. Only on a terminal. */
export function progress(text: string): void {
  if (!process.stderr.isTTY) return;
  process.stderr.write(`\r\u001b[2K${paint('dim', printable(text).slice(0, (process.stderr.columns || 80) - 1))}`);
  showingProgress = true;
}

export function endProgress(): void {
  if (showingProgress) process.stderr.write('\r\u001b[2K');
  showingProgress = false;
}

/** Writes to standard output. */
export function print(text: string): void {
  endProgress();
  process.stdout.write(text);
}

export function printLines(lines: readonly string[]): void {
  print(lines.map((line) => `${printable(line)}\n`).join(''));
}

export function jsonLines(value: unknown): string[] {
  return JSON.stringify(value, null, 2).split('\n');
}

export function say(line: string, label = ''): void {
  endProgress();
  process.stderr.write(`${label}${printable(line)}\n`);
}

export function printError(message: string, furtherLines: readonly string[] = []): void {
  say(message, paint('red', 'error: '));
  for (const line of furtherLines) say(line);
}

/** @param position `file:line:column`, if there is one. */
export function printWarning(position: string, text: string): void {
  say(text, `${position && `${printable(position)}: `}${paint('yellow', 'warning: ')}`);
}

export function printHints(hints: readonly string[], subject = ''): void {
  for (const hint of hints) say(`${subject && `${subject}: `}${hint}`, paint('cyan', 'hint: '));
}
