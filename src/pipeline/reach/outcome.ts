import type { Place } from '../../openapi/place.js';
import type { GroupFindings } from '../hide/groups/findings.js';
import type { MarkerReach } from '../hide/marker-reach.js';
import type { HiddenValues } from '../hide/values.js';
import type { Verdicts } from '../hide/verdicts.js';
import type { Visibility } from '../hide/visibility.js';
import type { Loss } from '../loss.js';
import type { Subject } from '../subject.js';
import type { Reached } from './reached.js';

/** What is hidden and what is reached, once those two stages agree. */
export interface Outcome {
  /** What was given, but with an index that knows the copies which `inherited: 'own'` asked for. */
  readonly subject: Subject;
  /** The verdicts on routes and links, and on the parts that markers hide. */
  readonly visibility: Visibility;
  /** The verdicts on all parts, the implied ones too. */
  readonly verdicts: Verdicts;
  readonly reached: Reached;
  /** Parts that are hidden for a reason outside them, such as a marker in another member of their `allOf`. */
  readonly implied: ReadonlyMap<Place, Loss>;
  /** Examples, and values in them, that have to go. */
  readonly discarded: ReadonlyMap<Place, Loss>;
  readonly groups: GroupFindings;
  readonly values: HiddenValues;
  /** The parts that are not in the output, but helped to clean a shared example. */
  readonly absent: readonly Place[];
  /** Tells which parts lead to something that may be hidden. */
  readonly markers: MarkerReach;
}
