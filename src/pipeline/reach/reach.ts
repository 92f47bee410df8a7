// Finds all that stays in the document.
//
// 1. Walk the root, with the shown paths and their operations.
// 2. Walk all that those lead to, and all that this leads to: through references, `keep`, and discriminators.
// 3. Walk the tags that the shown operations have, and go on from them in the same way.
//
// Step 1 is most of the work in a large description. A further round can take it over from the round before.
import type { Place } from '../../openapi/place.js';
import { BASES } from '../../openapi/traits.js';
import type { Reached } from './reached.js';
import { Parents } from './subtypes.js';
import { reachTags } from './tags.js';
import { Exits, Walk, type Course } from './walk.js';

/** Step 1. */
export function walkRoutes(course: Course): Walk {
  const walk = new Walk(course);
  walk.visit(course.subject.index.source.root);
  // Thousands of operations lead to the same few components. The last mention of each decides when it is visited.
  walk.exits.targets = [...new Set(walk.exits.targets.reverse())].reverse();
  return walk;
}

/** Steps 2 and 3. */
export function reach(course: Course, routes: Walk): Reached {
  const rest = new Walk(course, routes);
  const follower = new Follower(course, rest);
  follower.follow(routes.exits);
  const tags = reachTags(course.subject, routes.operations.concat(rest.operations), [...routes.tags, ...rest.tags]);
  for (const tag of tags.whole) rest.visit(tag);
  follower.follow(new Exits());

  const componentsIn = (section: Place): Place[] => rest.components.get(section) ?? [];
  return {
    units: rest,
    outlines: routes.outlines.concat(rest.outlines),
    visits: routes.visits.concat(rest.visits),
    opened: new Set([...routes.found.units, ...rest.found.units]),
    hidden: new Map([...routes.found.hidden, ...rest.found.hidden]),
    extensions: routes.found.extensions.concat(rest.found.extensions),
    enums: new Set([...routes.found.enums, ...rest.found.enums]),
    edges: routes.edges.concat(rest.edges),
    operations: routes.operations.concat(rest.operations),
    pathItems: routes.pathItems.concat(rest.pathItems),
    routeMaps: new Map([...routes.routeMaps, ...rest.routeMaps]),
    sections: new Map(follower.sections.map((section) => [section, componentsIn(section)])),
    parents: follower.parents.found,
    displaced: [...rest.displaced.values()],
    inlined: new Map([...routes.inlined, ...rest.inlined]),
    tags,
  };
}

/** Takes a walk to all that its units lead to. */
class Follower {
  readonly parents: Parents;
  readonly sections: Place[] = [];
  private readonly components: Place[] = [];
  /** Targets of references that are no component. Those in a hidden operation are not walked otherwise. */
  private readonly innerParts: Place[] = [];
  /** Examples and extensions come last. By then, most references that could give them a type have been followed. */
  private readonly data: Place[] = [];

  constructor(
    private readonly course: Course,
    private readonly walk: Walk,
  ) {
    this.parents = new Parents(course.subject.index.source);
  }

  follow(first: Exits): void {
    this.take(first);
    do {
      const { exits } = this.walk;
      this.walk.exits = new Exits();
      this.take(exits);
    } while (this.step());
  }

  /** Does one thing that is waiting. False when there is none. */
  private step(): boolean {
    const { parents, walk } = this;
    const unit = this.components.pop() ?? this.innerParts.pop();
    if (unit) {
      walk.visit(unit);
    } else if (parents.due.length > 0 || (parents.found.size > 0 && parents.children.length > 0)) {
      const { inheritance } = this.course.subject.index;
      for (let parent; (parent = parents.due.pop());) this.reachSubtypes(parent, inheritance.subtypesOf(parent));
      for (let child; (child = parents.children.pop());) this.reachDescendants(child);
    } else if (this.data.length > 0) {
      for (const data of this.data.splice(0)) walk.visitData(data);
    } else {
      return false;
    }
    return true;
  }

  private take({ targets, used, parents, sections, data, moved }: Exits): void {
    for (const parent of parents) this.parents.add(parent);
    for (const target of targets) this.reachTarget(target);
    for (const schema of used) this.parents.use(schema);
    for (const section of sections) this.enterSection(section);
    for (const part of data) this.data.push(part);
    for (const parameter of moved) this.innerParts.push(parameter);
  }

  /** Keeps a part, and the components that it lies in, as far up as they are visible. */
  private reachTarget(target: Place): void {
    if (this.walk.has(target)) return;
    if (target.original) return void this.components.push(target);
    for (let place: Place | undefined = target; place?.parent?.parent; place = place.parent) {
      if (place.type.markable && this.course.verdicts.hidden(place)) break;
      if (place.isComponent) this.components.push(place);
    }
    if (!target.isComponent) this.innerParts.push(target);
  }

  private reachSubtypes(parent: Place, subtypes: readonly Place[]): void {
    if (this.course.subject.rulebook.rules.subtypes === 'none') return;
    for (const subtype of subtypes) {
      if (this.course.verdicts.verdictOnSubtype(parent, subtype)) continue;
      this.reachTarget(subtype);
      this.parents.use(subtype);
    }
  }

  /** Where a child that inherits a discriminator is used for itself, its own children may come back. */
  private reachDescendants(child: Place): void {
    const { inheritance } = this.course.subject.index;
    const children = inheritance.childrenOf(child);
    const parent = children.length > 0 ? inheritance.parentOf(child) : undefined;
    if (!parent || !this.parents.found.has(parent)) return;
    const isAlias = (schema: Place): boolean => !schema.has(BASES);
    this.reachSubtypes(
      parent,
      children.filter((one) => !isAlias(one)),
    );
    this.parents.children.push(...children.filter(isAlias));
  }

  private enterSection(section: Place): void {
    const { keep } = this.course.subject.rulebook;
    this.sections.push(section);
    const inSchema = section.parent?.type.name === 'schema';
    if (!inSchema && !keep.anyIn(section)) return;
    for (const component of section.children()) {
      // A `$dynamicAnchor` can be the target of a reference that does not name it.
      const isDynamic = inSchema && component.fields.$dynamicAnchor !== undefined;
      if (!(isDynamic || keep.component(component)) || this.course.verdicts.hidden(component)) continue;
      this.components.push(component);
      this.parents.use(component);
    }
  }
}
