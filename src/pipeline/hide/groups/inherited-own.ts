// `inherited: 'own'`. A shared member stays whole, and the group that would take something from it gets a copy.

import { isCollection } from '../../../openapi/json.js';
import { roleOf } from '../../../openapi/json-schema/keywords.js';
import type { Place } from '../../../openapi/place.js';
import { declarationsIn, ownerOf } from '../../../openapi/schemas.js';
import type { Verdicts } from '../verdicts.js';
import type { LostProperties } from './lost-properties.js';

/**
 * A shared member needs a copy when it has one of the missing names, and would not lose that by itself.
 *
 * @param lostBy Gives what a schema's own group has lost.
 */
export function needsCopy(
  verdicts: Verdicts,
  member: Place,
  { missing }: LostProperties,
  lostBy: (schema: Place) => LostProperties,
): boolean {
  if (missing.size === 0) return false;
  const shown = declarationsIn(member, missing).filter((declaration) => !verdicts.hidden(declaration));
  const names = [...shown.map(({ key }) => key), ...namesMentioned(member)].filter(
    (name): name is string => typeof name === 'string' && missing.has(name),
  );
  if (names.length === 0) return false;
  const lostAnyway = lostBy(ownerOf(member)).missing;
  return names.some((name) => !lostAnyway.has(name));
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
  const role = roleOf(key);
  return role === 'base' || role === 'union' || role === 'property' || role === 'item' || role === 'definition';
}
