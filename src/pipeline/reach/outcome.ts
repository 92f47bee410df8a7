import type { Place } from '../../openapi/place.js';
import type { Relatives } from '../hide/relatives/relatives.js';
import type { HiddenValues } from '../hide/values.js';
import type { Visibility } from '../hide/visibility.js';
import type { Loss, Subject } from '../terms.js';
import type { Reached } from './reached.js';

/** All that has been decided, once hiding and reaching agree. The later stages decide nothing. */
export interface Outcome {
  /** What was given, but with an index that knows the copies which `inherited: 'own'` asked for. */
  readonly subject: Subject;
  readonly visibility: Visibility;
  readonly reached: Reached;
  /** Parts that are hidden for a reason outside them, such as a relative's marker. */
  readonly implied: ReadonlyMap<Place, Loss>;
  /** Examples, and values in them, that have to go. */
  readonly discarded: ReadonlyMap<Place, Loss>;
  readonly gone: Relatives['gone'];
  /** Values that leave the enums in conditions. */
  readonly narrowed: readonly Loss[];
  readonly values: HiddenValues;
  /** The parts that are not in the output, but helped to clean a shared example. */
  readonly absent: readonly Place[];
}
