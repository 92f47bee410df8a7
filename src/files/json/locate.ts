// Where the parts of a JSON text stand. One pass finds them all, and reads only the keys on the way to them.
import { remember } from '../../openapi/json.js';
import { endOfComment, endOfString, readString } from './scan.js';

/** A key or an index that is asked for. */
interface Step {
  offset: number | undefined;
  readonly next: Map<string, Step>;
}

/** An open object or list. */
interface Frame {
  /** Nothing when no path leads into it. */
  readonly step: Step | undefined;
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
    const frame = startsEntry && char !== '}' && char !== ']' ? frames.at(-1) : undefined;
    if (frame?.step) {
      const key = frame.count === undefined ? readString(text.slice(i, end + 1)) : String(frame.count++);
      current = frame.step.next.get(key);
      if (current) current.offset = i;
    }
    startsEntry = char === ',' || char === '{' || char === '[';
    if (char === '{' || char === '[') frames.push({ step: current, count: char === '[' ? 0 : undefined });
    if (char === '}' || char === ']') frames.pop();
    if (startsEntry) current = undefined;
    i = end;
  }
}
