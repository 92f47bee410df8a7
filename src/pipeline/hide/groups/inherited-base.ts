// The rule `inherited` says what happens when a group would take something from a member that other groups share.
// Under `'base'`, the default, the shared member loses it for all its users.
import type { SchemaGroup } from '../../../openapi/json-schema/schema-group.js';
import type { Place } from '../../../openapi/place.js';
import type { Findings } from './findings.js';
import type { GroupSurvey, LostProperties } from './lost-properties.js';

export interface InheritedMode {
  /** Whether a group may take anything from a shared member that the member's own group would not. */
  readonly editsShared: boolean;
  /** @param written The group with its hidden members. */
  survey(written: SchemaGroup, shown: SchemaGroup): GroupSurvey;
  /** Whether a shared member has to be copied before it can lose these properties. */
  needsCopy(member: Place, lost: LostProperties): boolean;
}

export class BaseMode implements InheritedMode {
  readonly editsShared = true;

  constructor(private readonly findings: Findings) {}

  survey(_written: SchemaGroup, shown: SchemaGroup): GroupSurvey {
    return { shown, counted: shown, hiddenIn: this.hiddenIn, spreads: always };
  }

  needsCopy(): boolean {
    return false;
  }

  private readonly hiddenIn: GroupSurvey['hiddenIn'] = (member) => this.findings.hiddenIn(member);
}

const always = (): boolean => true;
