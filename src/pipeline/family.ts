// One family: the schemas that describe the same value, and the properties that this value has lost.
import type { Place } from '../openapi/place.js';
import { isPlainSchema } from '../openapi/plain.js';
import { basesOf, branchesOf, closure, propertyOf } from '../openapi/schemas.js';
import { BASES, BRANCHES, REFERENCE } from '../openapi/traits.js';
import type { Reason } from '../rules/judge.js';
import type { Pass } from './pass.js';

/** Properties by name, each with why it is hidden. */
export type Gone = Map<string, { reason: Reason; property: Place }>;

export interface Family {
  /** The parts that hold for every value: through `$ref` and `allOf`. */
  readonly core: ReadonlySet<Place>;
  /** And those that hold for some: union members and conditional branches. */
  readonly whole: ReadonlySet<Place>;
  /** Hidden in the core, and so in all parts. */
  readonly certain: Gone;
  /** Those, and the ones that only a hidden member or one branch hides and no other part shows. */
  readonly gone: Gone;
  /** Those, and the ones that one branch hides while another shows them. */
  readonly anywhere: Gone;
}

export function visibleBases({ source, visibility }: Pass, schema: Place): readonly Place[] {
  const bases = basesOf(source, schema);
  return bases.length > 0 ? bases.filter((base) => !visibility.hidden(base)) : bases;
}

export function familyOf(pass: Pass, roots: readonly Place[]): Family {
  const [root] = roots;
  if (!root || roots.length > 1 || root.has(REFERENCE | BASES | BRANCHES)) return survey(pass, roots);
  const core = new Set(roots);
  const gone = addHidden(pass, root, new Map());
  return { core, whole: core, certain: gone, gone, anywhere: gone };
}

function survey(pass: Pass, roots: readonly Place[]): Family {
  const { source, visibility } = pass;
  const core = closure(roots, (part) => visibleBases(pass, part));
  // A child that its parent's union lists has made the choice: the other members are not its relatives.
  const isOpen = (group: readonly Place[]): boolean =>
    !group.some((member) => core.has(source.target(member) ?? member));
  const related = (part: Place): readonly Place[] =>
    part.has(BRANCHES) ? basesOf(source, part).concat(...branchesOf(part).filter(isOpen)) : basesOf(source, part);

  const certain: Gone = new Map();
  const anywhere: Gone = new Map();
  const ofHiddenMembers: Gone = new Map();
  const whole = closure(core, (part) => {
    addHidden(pass, part, core.has(part) ? certain : anywhere);
    return related(part).filter((member) => {
      const reason = visibility.hidden(member);
      for (const inner of reason ? closure([member], related) : []) {
        for (const property of inner.entries('properties'))
          ofHiddenMembers.set(String(property.key), { reason: reason!, property });
      }
      return !reason;
    });
  });

  const isShown = (name: string): boolean => {
    for (const part of whole) {
      const property = propertyOf(part, name);
      if (property && !visibility.hidden(property)) return true;
    }
    return false;
  };
  const gone = new Map(certain);
  for (const doubtful of [anywhere, ofHiddenMembers]) {
    for (const [name, loss] of doubtful) if (!gone.has(name) && !isShown(name)) gone.set(name, loss);
  }
  for (const [name, loss] of gone) anywhere.set(name, loss);
  return { core, whole, certain, gone, anywhere };
}

function addHidden({ visibility }: Pass, schema: Place, into: Gone): Gone {
  // The walker has been here, so a hidden property has its place by now.
  for (const property of schema.known('properties')?.knownChildren() ?? []) {
    const reason = visibility.hidden(property);
    if (reason && !into.has(String(property.key))) into.set(String(property.key), { reason, property });
  }
  return into;
}

/** True when nothing in a schema's property is hidden, or can lead to something that is. */
export function isUntouched({ edits }: Pass, schema: Place, name: string): boolean {
  const properties = schema.child('properties');
  const known = properties?.known(name);
  return !(known && edits.touches(known)) && isPlainSchema(properties?.fields[name], schema.depth + 2);
}
