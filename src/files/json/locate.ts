// Where the parts of a JSON text stand. One pass finds them all, and reads only the keys on the way to them.
import { remember } from '../../openapi/json.js';
import { endOfComment, endOfString, readString } from './scan.js';

/** A key or an index that is asked for. */
interface Step {
  offset: number | undefined;
  readonly next: Map<string, Step>;
}

/** An open object or list that a path leads into. The others are skipped. */
interface Frame {
  readonly step: Step;
  /** For a list, how many items it has had. */
  count: number | undefined;
}

const newStep = (): Step => ({ offset: undefined, next: new Map() });

/** For each path, the offset of its key or item, or of the nearest one above it that the text has. */
export function locateInJson(text: string, paths: readonly (readonly string[])[]): number[] {
  const root = newStep();
  const ways = paths.map((path) => {
    let step = root;
    return path.map((key) => (step = remember(step.next, key, newStep)));
  });
  noteOffsets(text, root);
  return ways.map((steps) => steps.findLast(({ offset }) => offset !== undefined)?.offset ?? 0);
}

function noteOffsets(text: string, root: Step): void {
  const frames: Frame[] = [];
  let current: Step | undefined = root;
  let startsEntry = false;
  for (let i = 0; i < text.length; i++) {
    if (text.charCodeAt(i) <= 32) continue;
    const char = text[i];
    if (char === '/') {
      i = Math.max(i, endOfComment(text, i) - 1);
      continue;
    }
    const end = char === '"' ? endOfString(text, i) : i;
    const frame: Frame | undefined = startsEntry && char !== '}' && char !== ']' ? frames.at(-1) : undefined;
    if (frame) {
      const key = frame.count === undefined ? readString(text.slice(i, end + 1)) : String(frame.count++);
      current = frame.step.next.get(key);
      if (current) current.offset = i;
    }
    const opens = char === '{' || char === '[';
    const step: Step | undefined = opens && current?.next.size ? current : undefined;
    if (step) frames.push({ step, count: char === '[' ? 0 : undefined });
    if (char === '}' || char === ']') frames.pop();
    startsEntry = char === ',' || step !== undefined;
    if (startsEntry) current = undefined;
    i = opens && !step ? endOfCollection(text, i) : end;
  }
}

/** The offset of the bracket that closes an object or a list. */
function endOfCollection(text: string, start: number): number {
  let depth = 0;
  for (let i = start; i < text.length; i++) {
    const char = text.charCodeAt(i);
    if (char === 34 /* " */) i = endOfString(text, i);
    else if (char === 47 /* / */) i = Math.max(i, endOfComment(text, i) - 1);
    else if (char === 123 /* { */ || char === 91 /* [ */) depth++;
    else if ((char === 125 /* } */ || char === 93) /* ] */ && --depth === 0) return i;
  }
  return text.length;
}
