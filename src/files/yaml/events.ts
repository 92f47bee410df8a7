// The events of a YAML text: from the fast reader, or else from the lenient one.
import * as yaml from 'js-yaml';
import { checkHeap } from './heap.js';
import { readLeniently, type Refusal } from './lenient.js';
import { PARSER } from './schema.js';

/** Neither reader takes the text. */
export class Refused extends Error {
  constructor(readonly refusal: Refusal) {
    super(refusal.reason);
  }
}

export function refusalOf({ reason, mark }: yaml.YAMLException): Refusal {
  return { reason, position: mark?.position };
}

export function eventsOf(text: string, file?: string): yaml.Event[] {
  let first: Refusal;
  try {
    return yaml.parseEvents(text, PARSER);
  } catch (error) {
    if (!(error instanceof yaml.YAMLException)) throw error;
    first = refusalOf(error);
  }
  if (first.reason.includes('maxDepth') || !fitsLenientReader(text, file, first)) throw new Refused(first);
  const second = readLeniently(text);
  if (Array.isArray(second)) return second;
  throw new Refused(second && isClearer(second, first) ? second : first);
}

/** Where the fault is one that only the first reader minds, the lack of memory is what the user has to hear of. */
function fitsLenientReader(text: string, file: string | undefined, first: Refusal): boolean {
  try {
    checkHeap(text, file, 'lenient');
    return true;
  } catch (error) {
    if (first.reason.includes('deficient indentation')) throw error;
    return false;
  }
}

/** The first reader says "deficient indentation" for every bracket or quote that is not closed. */
function isClearer(second: Refusal, first: Refusal): boolean {
  return first.reason.includes('deficient indentation') || second.reason === 'maxDepth';
}
