// Writes the lines of one section of the surface.
import { asList, isExtensionKey, remember } from '../../openapi/json.js';
import { keywordIn, keywordOf } from '../../openapi/json-schema/keywords.js';
import { isRouteEntry, isRouteMap, securityOf, type Operation } from '../../openapi/operations.js';
import { eachChild, type Place } from '../../openapi/place.js';
import { isProperty } from '../../openapi/schemas.js';
import type { Source } from '../../openapi/source.js';
import { EXTENSION } from '../../openapi/traits.js';
import { childType, EXTENSION_OPERATIONS } from '../../openapi/types.js';
import { accessOf, factsOf } from './facts.js';
import { joined, labelOf, propertyStep, quoted, stepTo, valueLabel } from './labels.js';

/** Which lines a surface has. Those of format 2 are those of format 1, and more. */
export type SurfaceFormat = 1 | 2;

/** An operation, a component, or the rest of the document. */
export interface Section {
  readonly label: string;
  readonly isOperation: boolean;
  /** Each with the part that it tells of. */
  readonly lines: Map<string, Place>;
  /** The references that lead into an extension. */
  readonly inExtensions: string[];
}

/** These have a line of their own. */
const LISTED = new Set(['operation', 'parameter', 'requestBody', 'response', 'mediaType', 'header', 'server', 'tag']);
/** These only illustrate or repeat, or are walked apart. */
export const SKIPPED = new Set([
  'example',
  'link',
  'codeSample',
  'info',
  'tagGroup',
  'paths',
  'webhooks',
  'components',
]);

/** Whether a part lies in an extension, where only a reference tells what it is. */
export const isInExtension = (place: Place): boolean =>
  !!place.closest(({ parent, key, value }) => !!parent && childType(parent.type, key, value).opaque);

export class Writer {
  constructor(
    private readonly source: Source,
    private readonly section: Section,
    private readonly format: SurfaceFormat,
  ) {}

  root(root: Place): void {
    const { host = '', basePath = '' } = root.fields;
    if (host || basePath) this.write(`server ${quoted(`${host}${basePath}`)}`, root);
    this.noteExtensions(root);
    for (const child of root.children()) if (!child.type.swept && !isInExtension(child)) this.enter(child, '');
  }

  operation(operation: Operation): void {
    const { place, route, tags } = operation;
    const { label } = this.section;
    const [item] = route.layers;
    this.write(label, place);
    for (const tag of tags) this.write(`${label} tag ${quoted(tag)}`, place.child('tags') ?? place);
    if (this.format > 1)
      for (const fact of accessOf(securityOf(this.source, operation).alternatives)) this.write(label + fact, place);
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
    if (type.shape === 'object' && this.format > 1) this.addedFacts(place, label);
    this.noteExtensions(place);
    eachChild(place, (child) => this.enter(child, label));
  }

  private enter(place: Place, above: string): void {
    const { name, opaque } = place.type;
    if (opaque || (this.format === 1 && place.key === EXTENSION_OPERATIONS)) return;
    if (SKIPPED.has(name)) return this.skip(place, above);
    const label = joined(above, stepTo(this.source, place));
    const isPattern = this.format > 1 && keywordOf(place.parent?.key) === 'patternProperties';
    this.part(
      place,
      label,
      LISTED.has(name) || isProperty(place) || place.isComponent || isPattern ? label : undefined,
    );
  }

  /** From format 2 on, a part without lines of its own still tells of its extensions, and a link of its server. */
  skip(place: Place, above: string): void {
    if (this.format === 1) return;
    this.noteExtensions(place);
    const server = place.type.name === 'link' ? place.child('server') : undefined;
    if (server) this.enter(server, joined(above, ` link ${quoted(place.key)}`));
    if (place.type.name === 'info') eachChild(place, (child) => this.noteExtensions(child));
    if (!isRouteMap(place.type)) return;
    for (const item of place.children().filter(isRouteEntry)) this.noteExtensions(item);
  }

  private noteExtensions(place: Place): void {
    if (this.format === 1 || !place.type.extensible || !place.has(EXTENSION)) return;
    for (const key in place.fields) if (isExtensionKey(key)) this.write(`extension ${quoted(key)}`, place);
  }

  private addedFacts(place: Place, label: string): void {
    for (const fact of factsOf(this.source, place)) this.write(joined(label, fact), place);
    const fallback = place.type.name === 'discriminator' ? place.fields.defaultMapping : undefined;
    if (typeof fallback === 'string')
      this.use(label, this.source.resolveName(fallback, 'schema', place) ?? fallback, place);
  }

  private keywords(place: Place, label: string): void {
    const { type, fields } = place;
    const { source } = this;
    const [reference, dynamic] = [keywordIn(fields, '$ref'), keywordIn(fields, '$dynamicRef')];
    if (typeof reference === 'string') this.use(label, source.target(place) ?? reference, place);
    if (typeof dynamic === 'string') this.use(label, dynamic, place);
    if (Array.isArray(keywordIn(fields, 'enum')) && type.fields.has('enum'))
      for (const entry of place.keywordEntries('enum'))
        this.write(joined(label, ` = ${valueLabel(entry.value)}`), entry);
    if (keywordIn(fields, 'const') !== undefined && type.fields.has('const'))
      this.write(joined(label, ` = ${valueLabel(keywordIn(fields, 'const'))}`), place);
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
    if (isInExtension(target)) section.inExtensions.push(`#${target.pointer.replaceAll('%', '%25')}`);
  }

  private write(line: string, place: Place): void {
    remember(this.section.lines, line, () => place);
  }
}
