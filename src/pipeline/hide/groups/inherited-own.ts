// `inherited: 'own'`. A shared member stays whole, and the group that would take something from it gets a copy.
//
// The point of this mode is that a further role never shows less. So two more things differ from the default:
// the markers of a hidden member count as if it were shown, and a property that goes only because its type is hidden
// leaves no other member.
import { isCollection } from '../../../openapi/json.js';
import { KEYWORDS } from '../../../openapi/json-schema/keywords.js';
import type { SchemaGroup } from '../../../openapi/json-schema/schema-group.js';
import type { Place } from '../../../openapi/place.js';
import { declarationsIn, ownerOf } from '../../../openapi/schemas.js';
import type { Findings } from './findings.js';
import type { InheritedMode } from './inherited-base.js';
import { lostProperties, type GroupSurvey, type LostProperties } from './lost-properties.js';

export class OwnMode implements InheritedMode {
  readonly editsShared = false;

  /** @param surveyOf Gives the survey of a schema's own group. */
  constructor(
    private readonly findings: Findings,
    private readonly surveyOf: (schema: Place) => GroupSurvey,
  ) {}

  survey(written: SchemaGroup, shown: SchemaGroup): GroupSurvey {
    return {
      shown,
      counted: written,
      hiddenIn: (member) => this.findings.hiddenInAny(member),
      spreads: ({ marked }) => marked,
    };
  }

  /** It does when it has one of those names, and would not lose that by itself. */
  needsCopy(member: Place, { missing }: LostProperties): boolean {
    if (missing.size === 0) return false;
    const { verdicts } = this.findings;
    const shown = declarationsIn(member, missing).filter((declaration) => !verdicts.hidden(declaration));
    const names = [...shown.map(({ key }) => key), ...namesMentioned(member)].filter(
      (name): name is string => typeof name === 'string' && missing.has(name),
    );
    if (names.length === 0) return false;
    const lostAnyway = lostProperties(verdicts, this.surveyOf(ownerOf(member))).missing;
    return names.some((name) => !lostAnyway.has(name));
  }
}

const PROSE = new Set(['description', 'title', 'type']);

/** Every key and string in a schema's lists, conditions, samples and extensions. */
function namesMentioned({ fields }: Place): Set<unknown> {
  const found = new Set<unknown>();
  for (const [key, value] of Object.entries(fields))
    if (!PROSE.has(key) && !holdsMembersOrChildren(key)) found.add(value);
  for (const value of found) {
    if (isCollection(value)) for (const [key, inner] of Object.entries(value)) found.add(key).add(inner);
  }
  return found;
}

/** The subschemas under these have a turn of their own, or describe other values. */
function holdsMembersOrChildren(key: string): boolean {
  const role = KEYWORDS.get(key)?.role;
  return role === 'base' || role === 'union' || role === 'property' || role === 'item' || role === 'definition';
}
