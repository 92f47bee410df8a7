// Visits units, and the units within them, as one reader gets them. It notes where they lead, and does not go there.
import { append } from '../../openapi/json.js';
import { isRouteMap, tagNames } from '../../openapi/operations.js';
import { hasSites, type Edge, type Outline } from '../../openapi/outline.js';
import { withAncestors, type Place } from '../../openapi/place.js';
import { valuesAmong } from '../hide/implied-values.js';
import { displacedParameters, operationsToInline, type Displaced } from '../hide/path-items.js';
import type { Decision, RouteVerdicts } from '../hide/routes.js';
import type { Verdicts } from '../hide/verdicts.js';
import type { Loss } from '../loss.js';
import type { Subject } from '../subject.js';
import { needsOpening, Opened, OpenUnit, type Opening } from './open.js';
import type { Visit } from './reached.js';

/** What a walk goes by. */
export interface Course {
  readonly subject: Subject;
  readonly verdicts: Verdicts;
  readonly routes: RouteVerdicts;
  /** Parts that are hidden for a reason outside them. No outline tells of these. */
  readonly implied: ReadonlyMap<Place, Loss>;
  /** Values that leave their examples, so that references in them lead nowhere. */
  readonly discarded: ReadonlyMap<Place, unknown>;
}

/** Where the visited units lead. */
export class Exits {
  targets: Place[] = [];
  /** The schemas among those that are used for themselves, rather than as bases. */
  readonly used: Place[] = [];
  /** The schemas whose discriminator stays. */
  readonly parents: Place[] = [];
  readonly sections: Place[] = [];
  /** The examples and extensions that hold a reference or a marker. */
  readonly data: Place[] = [];
  /** The parameters that move from a path item into its operations. */
  readonly moved: Place[] = [];
}

const isOwner = ({ type, isComponent }: Place): boolean => isComponent || type.name === 'pathItem';

export class Walk implements Opening {
  readonly subject: Subject;
  readonly verdicts: Verdicts;
  readonly units = new Set<Place>();
  readonly outlines: Outline[] = [];
  readonly visits: Visit[] = [];
  readonly found = new Opened();
  /** The edges that stay and may need mending. */
  readonly edges: Edge[] = [];
  readonly operations: Place[] = [];
  /** The names in their `tags`. */
  readonly tags = new Set<string>();
  readonly pathItems: Decision[] = [];
  readonly routeMaps = new Map<Place, Place[]>();
  /** By section. */
  readonly components = new Map<Place, Place[]>();
  readonly displaced = new Map<Place, Displaced>();
  readonly inlined = new Map<Decision, Place[]>();
  exits = new Exits();
  /** All that lies above a displaced parameter or an implied part. */
  private readonly toOpen = new Set<Place>();
  /** By each part above it, the schemas that lose an implied value. */
  private readonly listings = new Map<Place, Place[]>();

  /** @param earlier A walk whose units need no second visit. */
  constructor(
    private readonly course: Course,
    private readonly earlier?: Walk,
  ) {
    this.subject = course.subject;
    this.verdicts = course.verdicts;
    for (const place of course.implied.keys()) this.openAbove(place);
    for (const listing of valuesAmong(course.implied.values()).keys()) {
      for (const above of withAncestors([listing])) append(this.listings, above, listing);
    }
    for (const displaced of earlier?.displaced.values() ?? []) this.displace(displaced);
  }

  has(unit: Place): boolean {
    return this.units.has(unit) || (this.earlier !== undefined && this.earlier.units.has(unit));
  }

  leaves(place: Place): boolean {
    return this.course.implied.has(place) || this.displaced.has(place);
  }

  listingsIn(unit: Place): readonly Place[] {
    const isInnerUnit = (part: Place): boolean => part.isComponent || part.type.startsUnit || part === unit;
    return this.listings.get(unit)?.filter((listing) => listing.closest(isInnerUnit) === unit) ?? [];
  }

  /** @param isIntact It belongs to a route of which that is known. */
  visit(unit: Place, isIntact = false): void {
    const { rulebook } = this.subject;
    const { type, parent } = unit;
    if (this.has(unit) || (type.opaque && this.isDiscarded(unit))) return;
    this.units.add(unit);
    if (parent?.type.swept && !unit.original) append(this.components, parent, unit);
    if (type.swept) return void this.exits.sections.push(unit);
    if (type.name === 'operation') {
      this.operations.push(unit);
      for (const name of tagNames(unit.fields.tags)) this.tags.add(name);
      if (rulebook.addedScheme && this.course.routes.secured.has(unit)) this.exits.targets.push(rulebook.addedScheme);
    } else if (type.name === 'pathItem') {
      if (!isIntact && this.enterPathItem(unit)) return;
    } else if (isRouteMap(type)) {
      this.enterRoutes(unit);
    }
    this.read(unit, isIntact);
  }

  private isDiscarded(data: Place): boolean {
    const { discarded } = this.course;
    return discarded.size > 0 && data.closest((place) => discarded.has(place)) !== undefined;
  }

  /** Visits an example or an extension, unless a marker in it hides it. */
  visitData(data: Place): void {
    const reason = this.verdicts.hidden(data);
    if (reason) this.found.hidden.set(data, reason);
    else this.visit(data);
  }

  /** @param follows Which of its edges count, if not all do. */
  private read(unit: Place, isIntact: boolean, follows?: (edge: Edge) => boolean): void {
    const { subject, verdicts } = this;
    const whole = subject.index.outline(unit);
    const outline = follows ? { ...whole, edges: whole.edges.filter(follows) } : whole;
    // What a route's decision says of it does not cover links, or the callbacks of an operation.
    const isSettled = isIntact && outline.links.length === 0 && (!outline.holdsUnits || unit.type.name === 'pathItem');
    const needsLook = this.toOpen.has(unit) || (!isSettled && needsOpening(subject, verdicts, unit, outline));
    const opened = needsLook ? new OpenUnit(this, unit, outline) : undefined;
    this.outlines.push(outline);
    if (opened || hasSites(whole) || unit.type.opaque) this.note({ unit, outline: whole, opened });
    this.takeEdges(opened ? outline.edges.filter(opened.keeps) : outline.edges, unit, isIntact);
  }

  private takeEdges(edges: readonly Edge[], unit: Place, isIntact: boolean): void {
    for (const edge of edges) {
      if (edge.kind === 'inner' || edge.kind === 'data') this.enter(edge, unit, isIntact);
      else this.leaveBy(edge, unit);
    }
  }

  private enter({ kind, site: { place } }: Edge, unit: Place, isIntact: boolean): void {
    if (kind === 'inner') this.visit(place, isIntact && place.type.name === 'operation');
    // Data within data is visited at once: depth first, a value that contains itself is soon found.
    else if (unit.type.opaque) this.visitData(place);
    else this.exits.data.push(place);
  }

  private note(visit: Visit): void {
    this.visits.push(visit);
    for (const { place } of visit.outline.discriminators) {
      const discriminator = visit.opened?.stays(place) === false ? undefined : place.child('discriminator');
      if (discriminator && !this.verdicts.hidden(discriminator)) this.exits.parents.push(place);
    }
  }

  private leaveBy(edge: Edge, unit: Place): void {
    const { kind, target } = edge;
    if (edge.mayNeedMending) this.edges.push(edge);
    if (!target) return;
    // A list of names beside the operations must not bring back what only hidden ones use.
    if (kind === 'pointer' && !unit.closest(isOwner) && this.subject.wasReached(target)) return;
    const { targets, used } = this.exits;
    targets.push(target);
    if (edge.uses) used.push(target);
  }

  private enterRoutes(map: Place): void {
    const decisions = this.course.routes.shown.filter(({ route }) => route.layers[0].parent === map);
    decisions.sort((a, b) => a.route.layers[0].position - b.route.layers[0].position);
    const items: Place[] = [];
    this.routeMaps.set(map, items);
    for (const decision of decisions) {
      const [item] = decision.route.layers;
      if (item === items.at(-1)) continue;
      items.push(item);
      if (decision.isIntact) this.enterIntact(decision);
      else this.visit(item);
    }
  }

  private enterIntact(decision: Decision): void {
    const { layers, operations, isBare } = decision.route;
    const item = layers[0];
    this.pathItems.push(decision);
    if (!isBare) return this.visit(item, true);
    this.units.add(item);
    operations.forEach(({ place }) => this.visit(place, true));
  }

  /** True when the item is written out in place, and has been walked as such. */
  private enterPathItem(item: Place): boolean {
    const decision = this.course.routes.decisionAt(item);
    if (!decision) return false;
    this.pathItems.push(decision);
    for (const displaced of displacedParameters(this.subject, this.verdicts, decision)) {
      if (this.displaced.has(displaced.place)) continue;
      this.displace(displaced);
      if (displaced.users.length > 0) this.exits.moved.push(displaced.place);
    }
    const operations = operationsToInline(this.verdicts, decision);
    if (!operations) return false;
    this.inlined.set(decision, operations);
    for (const layer of decision.route.layers)
      this.read(layer, false, ({ site: { place } }) => place !== layer && place.type.name !== 'operation');
    for (const operation of operations) this.visit(operation);
    return true;
  }

  private displace(displaced: Displaced): void {
    this.displaced.set(displaced.place, displaced);
    this.openAbove(displaced.place);
  }

  private openAbove(place: Place): void {
    for (let above = place.parent; above && !this.toOpen.has(above); above = above.parent) this.toOpen.add(above);
  }
}
