import type { Edge, Outline } from '../../openapi/outline.js';
import type { Place } from '../../openapi/place.js';
import type { Reason } from '../../rules/judge.js';
import type { MarkerReach } from '../hide/marker-reach.js';
import type { Displaced } from '../hide/path-items.js';
import type { Decision } from '../hide/routes.js';
import type { Extension, OpenUnit } from './open.js';
import type { ReachedTags } from './tags.js';

/** A unit that was walked. */
export interface Visit {
  readonly unit: Place;
  readonly outline: Outline;
  /** Only if it holds a marker, or points at something hidden. */
  readonly opened: OpenUnit | undefined;
}

/** What one reader's walk came upon. */
export interface Reached {
  readonly units: Pick<ReadonlySet<Place>, 'has'>;
  readonly outlines: readonly Outline[];
  /** The units that have more than edges: they are opened, are data, or have other sites. */
  readonly visits: readonly Visit[];
  /** The units that may have lost a part. */
  readonly opened: ReadonlySet<Place>;
  /** The outermost hidden parts of those units. */
  readonly hidden: ReadonlyMap<Place, Reason>;
  readonly extensions: readonly Extension[];
  /** The parts that lose values of their `enum` to their own markers. */
  readonly enums: ReadonlySet<Place>;
  /** The edges that stay and may need mending. */
  readonly edges: readonly Edge[];
  readonly operations: readonly Place[];
  readonly pathItems: readonly Decision[];
  /** The maps of paths and webhooks, and the sections of components, each with the entries that stay. */
  readonly routeMaps: ReadonlyMap<Place, readonly Place[]>;
  readonly sections: ReadonlyMap<Place, readonly Place[]>;
  /** The schemas with a discriminator. */
  readonly parents: ReadonlySet<Place>;
  readonly displaced: readonly Displaced[];
  /** The path items that are written out in place, each with the operations that it then holds. */
  readonly inlined: ReadonlyMap<Decision, readonly Place[]>;
  readonly tags: ReachedTags;
}

/** Whether the walk came by a part. */
export function isReached({ units, hidden }: Reached, part: Place): boolean {
  for (let place: Place | undefined = part; place; place = place.parent) {
    if (units.has(place)) return true;
    if (hidden.has(place) || place.original || place.isComponent || place.type.startsUnit) break;
  }
  return false;
}

/** The reached parts of one kind from which a marker can be reached. */
export function nearMarkers({ visits }: Reached, kind: 'samples' | 'counting', markers: MarkerReach): Place[] {
  const parts: Place[] = [];
  visits.forEach(({ unit, outline, opened }) => {
    const all = outline[kind];
    if (all.length === 0) return;
    // A media type may borrow its neighbour's schema, and here that lies outside the unit.
    const spans = unit.parent?.type.name === 'content' ? all : markers.among(unit, outline, all);
    for (const { site } of spans) if (!opened || opened.stays(site.place)) parts.push(site.place);
  });
  return parts;
}
