// The properties that the masks of `mark` name.
//
// 1. Find the owners of a `properties` (owners.ts). Most have no mask, and nothing in those needs a look.
// 2. Try its names on the masks of those owners, all in one go.
//
// For `User.email`, step 1 picks the `properties` of `User` and of its inline members, and step 2 finds `email` there.
import { remember } from '../openapi/json.js';
import type { Site } from '../openapi/outline.js';
import type { Place } from '../openapi/place.js';
import { setBy } from './mark-entries.js';
import { NO_MARKERS } from './marker-names.js';
import type { Marker } from './markers.js';
import type { NameMarks } from './name-marks.js';
import { liesInProperty, ownersAt, ownersOf } from './owners.js';

/** The marks on the entries of one `properties`. They go by name, so that a copy of a property has them too. */
type MarksOnEntries = ReadonlyMap<string, readonly Marker[]>;

const UNMARKED: MarksOnEntries = new Map();

export class PropertyMarks {
  private readonly byMap = new Map<Place, MarksOnEntries>();

  constructor(private readonly masks: NameMarks) {}

  /** @param properties The `properties` of a schema. */
  on(properties: Place, name: string): readonly Marker[] {
    return remember(this.byMap, properties, this.findAlone).get(name) ?? NO_MARKERS;
  }

  /**
   * The marked properties of a unit.
   *
   * @param maps The sites of all `properties` in it.
   */
  in(unit: Place, maps: readonly Site[]): Place[] {
    const marked: Place[] = [];
    this.eachMaskedMap(unit, maps, (properties, owners) => {
      const found = remember(this.byMap, properties, () => this.find(properties, owners));
      found.forEach((_, name) => marked.push(properties.enter(name, properties.fields[name])));
    });
    return marked;
  }

  /** Step 1. */
  private eachMaskedMap(unit: Place, sites: readonly Site[], take: (map: Place, owners: string[]) => void): void {
    const { masks } = this;
    const maps = new Set(sites);
    const names = unit.type.name === 'schema' && unit.isComponent ? ownersOf(unit) : undefined;
    // In a schema component, the owner of an inner property starts with the component's name.
    if (names && !masks.reachesInside(names)) {
      if (masks.under(names)) for (const site of sites) if (!liesInProperty(site, maps)) take(site.place, names);
      return;
    }
    for (const site of sites) {
      const owners = ownersAt(site, maps);
      if (masks.under(owners)) take(site.place, owners);
    }
  }

  private readonly findAlone = (properties: Place): MarksOnEntries => this.find(properties, ownersOf(properties));

  /** Step 2. */
  private find(properties: Place, owners: readonly string[]): MarksOnEntries {
    const fits = this.masks.under(owners);
    if (!fits) return UNMARKED;
    const found = new Map<string, readonly Marker[]>();
    const { fields } = properties;
    for (const name of Object.keys(fields).filter(fits)) {
      if (fields[name] === undefined) continue;
      const property = properties.enter(name, fields[name]);
      const entries = this.masks.find([name], () => owners);
      const markers = setBy(entries, property.fields);
      if (markers.length > 0) found.set(name, markers);
    }
    return found;
  }
}
