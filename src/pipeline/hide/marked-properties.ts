// Which properties of a schema lead to something that may be hidden. It is found from the markers upwards, once for
// each unit.
//
// 1. Start at each marker in the unit, at each part that `mark` names, and at each reference that leads to either.
// 2. Go up from there, and note each property on the way.
//
//     Repo: { properties: { id, license: { $ref: License }, owner: { properties: { email: { x-internal: true } } } } }
//
// From the marker, step 2 notes `email` and `owner`. It notes `license` only if `License` leads to a marker.
import { remember } from '../../openapi/json.js';
import type { SchemaSet } from '../../openapi/json-schema/schema-set.js';
import { unitOf, type Outline, type Site } from '../../openapi/outline.js';
import type { Place } from '../../openapi/place.js';
import { isProperty, propertiesIn } from '../../openapi/schemas.js';
import type { Subject } from '../subject.js';
import type { MarkerReach } from './marker-reach.js';

export class MarkedProperties {
  private readonly units = new Set<Place>();
  /** By the value of `properties`, so that it takes no place to note a name. */
  private readonly names = new Map<unknown, Set<string>>();
  private readonly bySet = new WeakMap<SchemaSet, ReadonlySet<string>[]>();

  constructor(
    private readonly subject: Subject,
    private readonly markers: MarkerReach,
    implied: Iterable<Place>,
  ) {
    for (const part of implied) this.noteWayToPlace(part);
  }

  /** Their names. Nothing when the schema has no such property. */
  of(schema: Place): ReadonlySet<string> | undefined {
    const { units, names } = this;
    const unit = unitOf(schema);
    if (!units.has(unit)) {
      this.search(unit);
      units.add(unit);
    }
    return names.get(propertiesIn(schema));
  }

  /** The same for each schema of a set that has any. */
  inSet(set: SchemaSet): readonly ReadonlySet<string>[] {
    return remember(this.bySet, set, () => set.schemas().flatMap((schema) => this.of(schema) ?? []));
  }

  private search(unit: Place): void {
    const { index, rulebook } = this.subject;
    const outline = index.outline(unit);
    const maps = new Set(outline.propertyMaps);
    for (const site of this.startsIn(outline)) this.noteWayToSite(site, maps);
    for (const part of rulebook.judge.marks.partsIn(unit, outline)) this.noteWayToPlace(part);
  }

  /** Step 1. A discriminator or a `$dynamicRef` leads further than its outline tells, so it always counts. */
  private startsIn({ extensions, edges, discriminators, dynamic }: Outline): Site[] {
    const markers = extensions.filter(({ key }) => this.subject.rulebook.heeds(key));
    const references = edges.filter(this.markers.leadsToMarker);
    return [...markers, ...references].map(({ site }) => site).concat(discriminators, dynamic);
  }

  /**
   * Step 2.
   *
   * @param maps The sites of all `properties` in the unit.
   */
  private noteWayToSite(start: Site, maps: ReadonlySet<Site>): void {
    let site = start;
    for (; site.above; site = site.above) {
      if (maps.has(site.above)) this.note(site.above.fields, String(site.key));
    }
    // The sites in a schema with an `$id` start from that schema.
    this.noteWayToPlace(site.place);
  }

  private noteWayToPlace(start: Place): void {
    for (let place = start; place.parent && !place.isComponent; place = place.parent) {
      if (isProperty(place)) this.note(place.parent.fields, String(place.key));
    }
  }

  private note(properties: object, name: string): void {
    remember(this.names, properties, () => new Set<string>()).add(name);
  }
}
