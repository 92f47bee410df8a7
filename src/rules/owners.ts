// The owner of a property or an enum, as a mask of `mark` writes it: the `User.address` of `User.address.street`.
import { valueText } from '../openapi/json.js';
import { namesOf } from '../openapi/notes.js';
import type { Site } from '../openapi/outline.js';
import type { Place } from '../openapi/place.js';
import { isProperty } from '../openapi/schemas.js';

/** The component or the parameter, and then the properties on the way. A component that was numbered has two names. */
export function ownersOf(place: Place): string[] {
  const properties: string[] = [];
  for (let above: Place | undefined = place; above; above = above.parent) {
    const names = ownNamesOf(above);
    if (names) return joined(names, properties);
    if (isProperty(above)) properties.unshift(String(above.key));
  }
  return [properties.join('.')];
}

/**
 * The same for a site. In a schema component, that takes no place.
 *
 * @param maps The sites of all `properties` in its unit.
 */
export function ownersAt(site: Site, maps: ReadonlySet<Site>): string[] {
  const properties: string[] = [];
  let top = site;
  for (; top.above; top = top.above) if (maps.has(top.above)) properties.unshift(String(top.key));
  const unit = top.place;
  return unit.isComponent && unit.type.name === 'schema' ? joined(namesOf(unit), properties) : ownersOf(site.place);
}

function ownNamesOf(place: Place): string[] | undefined {
  if (place.type.name !== 'parameter') return place.isComponent ? namesOf(place) : undefined;
  const { name } = place.fields;
  return name === undefined ? undefined : [valueText(name)];
}

function joined(names: readonly string[], properties: readonly string[]): string[] {
  return names.map((name) => [name, ...properties].join('.'));
}
