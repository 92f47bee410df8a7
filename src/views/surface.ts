// The surface: one line for each thing that a reader learns of.
import { asList, isCollection, remember } from '../openapi/json.js';
import { routesOf, type Operation } from '../openapi/operations.js';
import { eachChild, type Place } from '../openapi/place.js';
import { isProperty } from '../openapi/schemas.js';
import { Source } from '../openapi/source.js';
import { childType } from '../openapi/types.js';
import {
  joined,
  labelOf,
  methodLabel,
  propertyStep,
  quoted,
  routeLabel,
  stepTo,
  valueLabel,
} from './surface-labels.js';

/** An operation, a component, or the rest of the document. */
export interface Section {
  readonly label: string;
  readonly isOperation: boolean;
  /** Each with the part that it tells of. */
  readonly lines: Map<string, Place>;
  /** The labels of the sections that it refers to. */
  readonly uses: Set<string>;
  /** Those of them whose discriminator can select it. */
  readonly extends: Set<string>;
  /** The references that lead into an extension. */
  readonly strays: string[];
}

/** The views of one description share the parts that no rule touched, so they can share those parts' lines. */
export type SectionCache = WeakMap<object, Section>;

/** These have a line of their own. */
const LISTED = new Set(['operation', 'parameter', 'requestBody', 'response', 'mediaType', 'header', 'server', 'tag']);
/** These only illustrate or repeat, or are walked apart. */
const SKIPPED = new Set(['example', 'link', 'codeSample', 'info', 'tagGroup', 'paths', 'webhooks', 'components']);

/**
 * Sorted lines, one for each thing that a reader learns of. Prose and the order of keys do not change them.
 *
 * @example
 * expect(listSurface(filter(document, rules))).toMatchSnapshot();
 */
export function listSurface(document: object): string[] {
  return [...linesOf(sectionsOf(new Source(document)))].sort();
}

export function linesOf(sections: readonly Section[]): Set<string> {
  const lines = new Set<string>();
  for (const section of sections) for (const line of section.lines.keys()) lines.add(line);
  return lines;
}

export function surfaceLabel({ method, route }: Operation): string {
  return `${methodLabel(method)} ${routeLabel(route.layers[0])}`;
}

export function sectionsOf(source: Source, cache: SectionCache = new WeakMap()): Section[] {
  const { root } = source;
  const sections: Section[] = [];
  const add = (label: string, fill: (writer: Writer) => void, identity?: unknown, isOperation = false): void => {
    let section = isCollection(identity) ? cache.get(identity) : undefined;
    if (section?.label !== label) {
      section = { label, isOperation, lines: new Map(), uses: new Set(), extends: new Set(), strays: [] };
      fill(new Writer(source, section));
      if (isCollection(identity)) cache.set(identity, section);
    }
    sections.push(section);
  };

  add('', (writer) => writer.root(root));
  for (const { layers, operations } of routesOf(source)) {
    const [item] = layers;
    const path = `path ${routeLabel(item)}`;
    if (operations.length === 0) add(path, (writer) => writer.part(item, path, path));
    const isAllOwn = layers.length === 1 && !item.fields.parameters && !item.fields.servers;
    for (const operation of operations)
      add(surfaceLabel(operation), (writer) => writer.operation(operation), isAllOwn && operation.place.value, true);
  }
  for (const holder of [root, ...asList(root.child('components'))].flatMap((place) => place.children())) {
    for (const component of holder.type.swept && !SKIPPED.has(holder.type.entries!.name) ? holder.children() : []) {
      const label = labelOf(source, component);
      const line = component.type.name === 'schema' ? `${label} (schema)` : label;
      add(label, (writer) => writer.part(component, label, line), component.value);
    }
  }
  // The list grows while it is read.
  const seen = new Set<Place | undefined>([undefined]);
  for (const { strays } of sections) {
    for (const target of strays.map((reference) => source.resolve(reference, root))) {
      if (seen.size === seen.add(target).size) continue;
      source.typeOf(target!);
      add(labelOf(source, target!), (writer) => writer.part(target!, labelOf(source, target!)));
    }
  }
  return sections;
}

/** Whether a part lies in an extension, where only a reference tells what it is. */
const isStray = (place: Place): boolean =>
  !!place.closest(({ parent, key, value }) => !!parent && childType(parent.type, key, value).opaque);

class Writer {
  constructor(
    private readonly source: Source,
    private readonly section: Section,
  ) {}

  root(root: Place): void {
    const { host = '', basePath = '' } = root.fields;
    if (host || basePath) this.write(`server ${quoted(`${host}${basePath}`)}`, root);
    for (const child of root.children()) if (!child.type.swept && !isStray(child)) this.enter(child, '');
  }

  operation({ place, route, tags }: Operation): void {
    const { label } = this.section;
    const [item] = route.layers;
    this.write(label, place);
    for (const tag of tags) this.write(`${label} tag ${quoted(tag)}`, place.child('tags') ?? place);
    for (const field of ['parameters', 'servers']) for (const part of item.entries(field)) this.enter(part, label);
    // A path item that several paths share is listed once, where it is written.
    if (place.closest((above) => above === item)) this.part(place, label);
    for (const layer of route.layers.slice(1)) this.use(label, layer, item);
  }

  part(place: Place, label: string, line?: string): void {
    const { type } = place;
    if (line !== undefined) this.write(line, place);
    if (type.name === 'securityRequirement') return this.requirement(place, label);
    if (type.shape === 'object') this.keywords(place, label);
    eachChild(place, (child) => this.enter(child, label));
  }

  private enter(place: Place, above: string): void {
    const { name, opaque } = place.type;
    if (opaque || SKIPPED.has(name)) return;
    const label = joined(above, stepTo(this.source, place));
    this.part(place, label, LISTED.has(name) || isProperty(place) || place.isComponent ? label : undefined);
  }

  private keywords(place: Place, label: string): void {
    const { type, fields } = place;
    const { source } = this;
    if (typeof fields.$ref === 'string') this.use(label, source.target(place) ?? fields.$ref, place);
    if (typeof fields.$dynamicRef === 'string') this.use(label, fields.$dynamicRef, place);
    if (Array.isArray(fields.enum) && type.fields.has('enum'))
      for (const entry of place.entries('enum')) this.write(joined(label, ` = ${valueLabel(entry.value)}`), entry);
    if (fields.const !== undefined && type.fields.has('const'))
      this.write(joined(label, ` = ${valueLabel(fields.const)}`), place);
    if (type.fields.has('scopes'))
      for (const scope of place.entries('scopes')) this.write(`${label} scope ${quoted(scope.key)}`, scope);
    for (const entry of type.name === 'discriminator' ? place.entries('mapping') : []) {
      this.write(`${label}${propertyStep(fields.propertyName)} = ${valueLabel(entry.key)}`, entry);
      const name = String(entry.value);
      this.use(label, source.resolveName(name, 'schema', place) ?? name, entry);
    }
  }

  private requirement(requirement: Place, label: string): void {
    for (const place of requirement.children()) {
      const line = joined(label, ` security ${quoted(place.key)}`);
      this.write(line, place);
      for (const scope of asList(place.value)) this.write(`${line} scope ${quoted(scope)}`, place);
    }
  }

  /** @param target A reference as it is written, where it leads to no one place in the document. */
  private use(label: string, target: Place | string, from: Place): void {
    if (typeof target === 'string') return this.write(joined(label, ` -> ${quoted(target, /^/)}`), from);
    const { section, source } = this;
    this.write(joined(label, ` -> ${labelOf(source, target).trimEnd()}`), from);
    const owner = target.closest(({ isTopLevel, type }) => isTopLevel || type.name === 'operation');
    const name = labelOf(source, isStray(target) ? target : (owner ?? target));
    section.uses.add(name);
    if (from.parent?.key === 'allOf' && target.fields.discriminator) section.extends.add(name);
    if (isStray(target)) section.strays.push(`#${target.pointer.replaceAll('%', '%25')}`);
  }

  private write(line: string, place: Place): void {
    remember(this.section.lines, line, () => place);
  }
}
