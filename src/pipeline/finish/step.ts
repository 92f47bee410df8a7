// What a finishing step is given, and what it gives.
import type { Warning } from '../../errors.js';
import type { JsonObject } from '../../openapi/json.js';
import type { Place } from '../../openapi/place.js';
import type { Key } from '../../openapi/pointer.js';
import type { Loss } from '../loss.js';
import type { Subject } from '../subject.js';

export interface Finishing {
  readonly subject: Subject;
  /** From some keys of the filtered document to their part in the input. */
  originOf(keys: readonly Key[]): Place;
}

/** A document, and what there is to tell of it. The losses are parts of the input. */
export interface Finished {
  readonly document: JsonObject;
  readonly warnings?: readonly Warning[];
  readonly losses?: readonly Loss[];
}
