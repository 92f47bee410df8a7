// Which properties the values of one schema group have lost.
import type { SchemaGroup } from '../../../openapi/json-schema/schema-group.js';
import type { Place } from '../../../openapi/place.js';
import { closure, declarationsIn } from '../../../openapi/schemas.js';
import { because, isByOverlay, type Reason } from '../../../rules/judge.js';
import type { Verdicts } from '../verdicts.js';

export interface HiddenProperty {
  readonly name: string;
  readonly reason: Reason;
  /** The entry of `properties`, or the enum of `propertyNames` that hides the name. */
  readonly declaration: Place;
  /** A marker says so. Otherwise it is hidden only because its type is. */
  readonly marked: boolean;
}

/** Properties by name. */
export type PropertyLosses = ReadonlyMap<string, HiddenProperty>;

export interface LostProperties {
  /** Hidden by a member that applies to every value. The other members lose their declarations too. */
  readonly forAll: PropertyLosses;
  /** Those, and the ones that a branch or a hidden member had, and that no member shows. Nothing may name them. */
  readonly missing: PropertyLosses;
  /** Hidden in one branch, and shown in another. */
  readonly inOneBranch: PropertyLosses;
}

const NO_LOSSES: PropertyLosses = new Map();
export const NOTHING_LOST: LostProperties = { forAll: NO_LOSSES, missing: NO_LOSSES, inOneBranch: NO_LOSSES };

/** What {@link lostProperties} has to know of a group. */
export interface GroupSurvey {
  /** The group without its hidden members. */
  readonly shown: SchemaGroup;
  /** The members whose markers count. */
  readonly counted: SchemaGroup;
  hiddenIn(member: Place): readonly HiddenProperty[];
  /** Whether a member that always applies takes a property from the others even if only the property's type is hidden. */
  readonly unmarkedSpreads: boolean;
}

export function lostProperties(verdicts: Verdicts, survey: GroupSurvey): LostProperties {
  const { shown, counted } = survey;
  let forAll: Map<string, HiddenProperty> | undefined;
  let inBranches: Map<string, HiddenProperty> | undefined;
  for (const member of counted.members) {
    for (const loss of survey.hiddenIn(member)) {
      if (counted.always.has(member) && (loss.marked || survey.unmarkedSpreads) && !isRemovedAlone(loss))
        note((forAll ??= new Map()), loss);
      else note((inBranches ??= new Map()), loss);
    }
  }
  if (!inBranches && shown.omitted.length === 0)
    return forAll ? { forAll, missing: forAll, inOneBranch: NO_LOSSES } : NOTHING_LOST;

  // A later entry replaces an earlier one.
  const missing = new Map([...declaredByHiddenMembers(verdicts, shown), ...(inBranches ?? []), ...(forAll ?? [])]);
  const inOneBranch = new Map<string, HiddenProperty>();
  for (const member of shown.members) {
    for (const declaration of declarationsIn(member, missing)) {
      const name = String(declaration.key);
      if (forAll?.has(name) || verdicts.hidden(declaration)) continue;
      missing.delete(name);
      const loss = inBranches?.get(name);
      if (loss) inOneBranch.set(name, loss);
    }
  }
  return { forAll: forAll ?? NO_LOSSES, missing, inOneBranch };
}

/** The same for a group with one member. */
export function lostAlone(hidden: readonly HiddenProperty[]): LostProperties {
  const missing = new Map<string, HiddenProperty>();
  hidden.forEach((loss) => missing.set(loss.name, loss));
  return { forAll: missing, missing, inOneBranch: NO_LOSSES };
}

/** An overlay has removed this very declaration. */
function isRemovedAlone({ reason, marked }: HiddenProperty): boolean {
  return marked && isByOverlay(reason);
}

/** The first loss of a name gives the reason, unless a later one has a marker behind it and the first has not. */
function note(losses: Map<string, HiddenProperty>, loss: HiddenProperty): void {
  const known = losses.get(loss.name);
  if (!known || (loss.marked && !known.marked)) losses.set(loss.name, loss);
}

function declaredByHiddenMembers(verdicts: Verdicts, shown: SchemaGroup): PropertyLosses {
  const losses = new Map<string, HiddenProperty>();
  const seen = new Set(shown.members);
  const unseen = (schema: Place): Place[] => shown.next(schema).filter((next) => !seen.has(next));
  for (const member of shown.omitted) {
    const reason = verdicts.hidden(member);
    if (!reason) continue;
    for (const schema of closure([member], unseen)) {
      seen.add(schema);
      for (const declaration of schema.keywordEntries('properties')) {
        const name = String(declaration.key);
        losses.set(name, { name, reason, declaration, marked: false });
      }
    }
  }
  return losses;
}

/** The reason for whatever goes because it names a hidden property. */
export function becauseOf({ reason, declaration }: HiddenProperty): Reason {
  return because(reason, declaration);
}

/** The same losses, but for some names. */
export function without(lost: LostProperties, names: ReadonlySet<string>): LostProperties {
  if (names.size === 0) return lost;
  const rest = (losses: PropertyLosses): PropertyLosses => new Map([...losses].filter(([name]) => !names.has(name)));
  return { forAll: rest(lost.forAll), missing: rest(lost.missing), inOneBranch: rest(lost.inOneBranch) };
}
