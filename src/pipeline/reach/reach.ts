// The walk from the shown operations over the index's graph: all that it reaches stays in the document.
import { append } from '../../openapi/json.js';
import { isRouteMap } from '../../openapi/operations.js';
import type { Edge, Outline } from '../../openapi/outline.js';
import type { Place } from '../../openapi/place.js';
import { displacedParameters, operationsToInline, type Displaced } from '../hide/path-items.js';
import type { Decision } from '../hide/routes.js';
import type { Visibility } from '../hide/visibility.js';
import type { Subject } from '../terms.js';
import { needsOpening, OpenUnit } from './open.js';
import { sitesIn, type Reached, type Visit } from './reached.js';
import { Parents } from './subtypes.js';
import { reachTags } from './tags.js';

/** @param discarded Values that leave their examples, so that references in them lead nowhere. */
export function reach(subject: Subject, visibility: Visibility, discarded: ReadonlyMap<Place, unknown>): Reached {
  const walk = new Walk(subject, visibility, discarded);
  walk.from([subject.index.source.root]);
  const tags = reachTags(subject, walk.operations);
  walk.from(tags.whole);

  const { units, visits, edges, operations, pathItems, routeMaps, inlined } = walk;
  const opened = visits.flatMap((visit) => visit.opened ?? []);
  return {
    ...{ units, visits, edges, operations, pathItems, routeMaps, inlined, tags },
    sections: new Map(walk.sections.map((section) => [section, walk.components.get(section) ?? []])),
    hidden: new Map(opened.flatMap(({ hidden }) => [...hidden])),
    extensions: opened.flatMap(({ extensions }) => extensions),
    enums: new Set(opened.flatMap(({ enums }) => [...enums])),
    parents: walk.parents.found,
    displaced: [...walk.displaced.values()],
  };
}

const isOwner = ({ type, isComponent }: Place): boolean => isComponent || type.name === 'pathItem';

class Walk {
  readonly units = new Set<Place>();
  readonly visits: Visit[] = [];
  readonly edges: Edge[] = [];
  readonly operations: Place[] = [];
  readonly pathItems: Decision[] = [];
  readonly routeMaps = new Map<Place, Place[]>();
  readonly sections: Place[] = [];
  readonly components = new Map<Place, Place[]>();
  readonly displaced = new Map<Place, Displaced>();
  readonly inlined = new Map<Decision, Place[]>();
  readonly parents: Parents;
  private readonly waiting: Place[] = [];
  /** Targets of references that are no component. Those in a hidden operation are not walked otherwise. */
  private readonly strays: Place[] = [];
  /** All that lies above a displaced parameter, or a part that is hidden for a reason outside it: no outline tells of these. */
  private readonly toOpen = new Set<Place>();

  constructor(
    private readonly subject: Subject,
    private readonly visibility: Visibility,
    private readonly discarded: ReadonlyMap<Place, unknown>,
  ) {
    this.parents = new Parents(subject.index.source);
    for (const place of visibility.implied.keys()) this.openAbove(place);
  }

  from(starts: readonly Place[]): void {
    const { inheritance } = this.subject.index;
    for (const start of starts) this.visit(start);
    do {
      for (let next; (next = this.waiting.pop() ?? this.strays.pop());) this.visit(next);
      for (let parent; (parent = this.parents.due.pop());) this.reachSubtypes(parent, inheritance.subtypesOf(parent));
      for (let heir; this.parents.found.size > 0 && (heir = this.parents.heirs.pop());) this.reachHeirs(heir);
    } while (this.waiting.length + this.strays.length + this.parents.due.length > 0);
  }

  private visit(unit: Place): void {
    const { index, rulebook } = this.subject;
    const { type } = unit;
    if (this.units.has(unit) || (type.opaque && unit.closest((place) => this.discarded.has(place)))) return;
    this.units.add(unit);
    if (unit.isComponent && !unit.original) append(this.components, unit.parent!, unit);
    if (type.swept) return this.enterSection(unit);
    if (type.name === 'pathItem' && this.enterPathItem(unit)) return;
    if (isRouteMap(type)) this.enterRoutes(unit);
    if (type.name === 'operation') {
      this.operations.push(unit);
      if (this.visibility.routes.secured.has(unit)) this.reachTarget(rulebook.addedScheme!);
    }
    this.walk(unit, index.outline(unit));
  }

  private walk(unit: Place, outline: Outline): void {
    const { subject, visibility } = this;
    const needsLook = this.toOpen.has(unit) || needsOpening(subject, visibility, unit, outline);
    const opened = needsLook ? new OpenUnit(subject, visibility, this.displaced, unit, outline) : undefined;
    const visit = { unit, outline, opened };
    this.visits.push(visit);
    for (const parent of sitesIn(visit, 'discriminators')) {
      const discriminator = parent.child('discriminator');
      if (discriminator && !visibility.hidden(discriminator)) this.parents.add(parent);
    }
    for (const edge of outline.edges) {
      if (opened && !opened.stays(edge.site.place)) continue;
      if (edge.kind === 'inner') this.visit(edge.site.place);
      else this.edges.push(edge);
      // A list of names beside the operations must not bring back what only hidden ones use.
      if (edge.kind === 'pointer' && !unit.closest(isOwner) && subject.wasReached(edge.target!)) continue;
      if (edge.target) this.reachTarget(edge.target);
      if (edge.uses) this.parents.use(edge.target!);
    }
  }

  /** Keeps a part, and the components that it lies in, as far up as they are visible. */
  private reachTarget(target: Place): void {
    if (this.units.has(target)) return;
    if (target.original) return void this.waiting.push(target);
    for (let place: Place | undefined = target; place?.parent?.parent; place = place.parent) {
      if (place.type.markable && this.visibility.hidden(place)) break;
      if (place.isComponent) this.waiting.push(place);
    }
    if (!target.isComponent) this.strays.push(target);
  }

  private reachSubtypes(parent: Place, subtypes: readonly Place[]): void {
    if (this.subject.rulebook.rules.subtypes === 'none') return;
    for (const subtype of subtypes) {
      if (this.visibility.verdictOnSubtype(parent, subtype)) continue;
      this.reachTarget(subtype);
      this.parents.use(subtype);
    }
  }

  /** Where a child that inherits a discriminator is used for itself, its own children may come back. */
  private reachHeirs(child: Place): void {
    const { inheritance } = this.subject.index;
    const children = inheritance.childrenOf(child);
    const parent = children.length > 0 ? inheritance.parentOf(child) : undefined;
    if (!parent || !this.parents.found.has(parent)) return;
    this.reachSubtypes(
      parent,
      children.filter(({ fields }) => fields.allOf),
    );
    this.parents.heirs.push(...children.filter(({ fields }) => !fields.allOf));
  }

  private enterRoutes(map: Place): void {
    const items = this.visibility.routes.shown
      .map(({ route }) => route.layers[0])
      .filter(({ parent }) => parent === map);
    const unique = [...new Set(items)].sort((a, b) => a.position - b.position);
    this.routeMaps.set(map, unique);
    for (const item of unique) this.visit(item);
  }

  private enterSection(section: Place): void {
    const { keep } = this.subject.rulebook;
    this.sections.push(section);
    const inSchema = section.parent?.type.name === 'schema';
    for (const component of inSchema || keep.anyIn(section) ? section.children() : []) {
      // A `$dynamicAnchor` can be the target of a reference that does not name it.
      const dynamic = inSchema && component.fields.$dynamicAnchor !== undefined;
      if (!(dynamic || keep.component(component)) || this.visibility.hidden(component)) continue;
      this.waiting.push(component);
      this.parents.use(component);
    }
  }

  /** True when the item is written out in place, and has been walked as such. */
  private enterPathItem(item: Place): boolean {
    const { index } = this.subject;
    const decision = this.visibility.routes.decisionAt(item);
    if (!decision) return false;
    this.pathItems.push(decision);
    for (const displaced of displacedParameters(this.subject, this.visibility, decision)) {
      if (this.displaced.has(displaced.place)) continue;
      this.displaced.set(displaced.place, displaced);
      if (displaced.users.length > 0) this.strays.push(displaced.place);
      this.openAbove(displaced.place);
    }
    const operations = operationsToInline(this.visibility, decision);
    if (!operations) return false;
    this.inlined.set(decision, operations);
    for (const layer of decision.route.layers) {
      const outline = index.outline(layer);
      const edges = outline.edges.filter(({ site: { place } }) => place !== layer && place.type.name !== 'operation');
      this.walk(layer, { ...outline, edges });
    }
    for (const operation of operations) this.visit(operation);
    return true;
  }

  private openAbove(place: Place): void {
    for (let above = place.parent; above && !this.toOpen.has(above); above = above.parent) this.toOpen.add(above);
  }
}
