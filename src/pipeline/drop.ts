import type { Place } from '../openapi/place.js';
import { isProperty } from '../openapi/schemas.js';
import { UNKNOWN } from '../openapi/types.js';
import type { Reason } from '../rules/judge.js';
import type { Pass } from './pass.js';

/** Takes a hidden part out, and leaves word for the stages that mend what named it. */
export function drop(pass: Pass, place: Place, reason: Reason): void {
  const { type, parent } = place;
  if (type.name === 'schema' || isProperty(place)) pass.schemasChanged = true;
  else pass.dropped.push(place);
  if (isProperty(place) && parent?.parent) pass.families.push(parent.parent);
  if (type === UNKNOWN && !reason.cause) {
    pass.report.warn(
      'misplaced-marker',
      place,
      `${reason.rule} stands inside an extension. The object that has it is hidden.`,
    );
  }
  if (type.name === 'pathItem' && pass.report.enabled) {
    const decision = pass.selection.decisionAt(place);
    decision?.route.operations.forEach((operation, i) =>
      pass.report.lost(operation.place, decision.reasons[i] ?? reason),
    );
  }
  if (holdsPosition(pass, place)) {
    pass.edits.replace(place, () => ({}));
    pass.report.lost(place, reason);
  } else {
    pass.remove(place, reason);
  }
}

/** In a tuple, position is meaning: a hidden member with a visible one behind it leaves `{}` in its place. */
function holdsPosition({ visibility }: Pass, member: Place): boolean {
  if (member.parent?.type.name !== 'tuple') return false;
  return member.parent.children().some((other) => other.key > member.key && !visibility.hidden(other));
}
