// The owner of a property or an enum, as a mask of `mark` writes it: the `User.address` of `User.address.street`.
import { valueText } from '../openapi/json.js';
import { namesOf } from '../openapi/notes.js';
import type { Site } from '../openapi/outline.js';
import type { Place } from '../openapi/place.js';
import { isProperty } from '../openapi/schemas.js';

/**
 * The component or the parameter, and then the properties on the way. A component that was numbered has two names.
 *
 * @param below The properties that lead on from the place.
 */
export function ownersOf(place: Place, below: readonly string[] = []): string[] {
  let path = below;
  for (let above: Place | undefined = place; above; above = above.parent) {
    const names = ownNamesOf(above);
    if (names) return path.length === 0 ? names : names.map((name) => `${name}.${path.join('.')}`);
    if (isProperty(above)) path = [String(above.key), ...path];
  }
  return [path.join('.')];
}

/**
 * The same for a site. It needs no place, unless it may lie in a parameter.
 *
 * @param maps The sites of all `properties` in its unit.
 */
export function ownersAt(site: Site, maps: ReadonlySet<Site>): string[] {
  const path: string[] = [];
  let top = site;
  for (; top.above; top = top.above) {
    if (maps.has(top.above)) path.unshift(String(top.key));
    else if (top.key === 'parameters') return ownersOf(site.place);
  }
  return ownersOf(top.place, path);
}

/**
 * Whether a site lies inside a property.
 *
 * @param maps The sites of all `properties` in its unit.
 */
export function liesInProperty({ above }: Site, maps: ReadonlySet<Site>): boolean {
  return above !== undefined && (maps.has(above) || liesInProperty(above, maps));
}

function ownNamesOf(place: Place): string[] | undefined {
  if (place.type.name !== 'parameter') return place.isComponent ? namesOf(place) : undefined;
  const { name } = place.fields;
  return name === undefined ? undefined : [valueText(name)];
}
