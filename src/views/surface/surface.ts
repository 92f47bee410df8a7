// The surface: one line for each thing that a reader learns of.
import { asList, isCollection, remember, valueText } from '../../openapi/json.js';
import { routesOf, type Operation, type Route } from '../../openapi/operations.js';
import type { Place } from '../../openapi/place.js';
import { Source } from '../../openapi/source.js';
import { EXTENSION_OPERATIONS } from '../../openapi/types.js';
import { validate, type JsonSchema } from '../../rules/validate.js';
import { labelOf, methodLabel, routeLabel } from './labels.js';
import { SKIPPED, Writer, type Section, type SurfaceFormat } from './writer.js';

/** The options of {@link listSurface}. */
export interface SurfaceOptions {
  /** Format 2 adds access, hosts and further names, as a lock has them. Default: 1. */
  format?: 1 | 2 | undefined;
}

const OPTIONS: JsonSchema = {
  type: 'object',
  properties: { format: { type: 'number', enum: [1, 2] } },
  additionalProperties: false,
};

/**
 * Sorted lines, one for each thing that a reader learns of. Prose and the order of keys do not change them.
 *
 * @throws {@link SieveError} if the document is no OpenAPI description, or an option is invalid.
 * @example
 * expect(listSurface(filter(document, rules), { format: 2 })).toMatchSnapshot();
 */
export function listSurface(document: object, options?: SurfaceOptions): string[] {
  // In `documents.map(listSurface)`, the second argument is an index.
  const given = typeof options === 'number' ? {} : (options ?? {});
  validate(given, OPTIONS, 'options');
  return [...linesOf(new Surfaces(given.format ?? 1).sectionsOf(new Source(document)))].sort();
}

export function linesOf(sections: readonly Section[]): Set<string> {
  const lines = new Set<string>();
  for (const section of sections) for (const line of section.lines.keys()) lines.add(line);
  return lines;
}

export function surfaceLabel({ method, route }: Operation): string {
  return `${methodLabel(method)} ${routeLabel(route.layers[0])}`;
}

/** The views of one description share the parts that no rule has touched, so they can share those parts' lines. */
export class Surfaces {
  /** By the document's `security`, which its operations inherit, and then by a part's value. */
  private readonly caches = new Map<string, WeakMap<object, Section>>();

  constructor(private readonly format: SurfaceFormat) {}

  sectionsOf(source: Source): Section[] {
    const { root } = source;
    const cache = remember(this.caches, valueText(root.fields.security), () => new WeakMap<object, Section>());
    const sections: Section[] = [];
    const add = (label: string, fill: (writer: Writer) => void, identity?: unknown, isOperation = false): void => {
      let section = isCollection(identity) ? cache.get(identity) : undefined;
      if (section?.label !== label) {
        section = { label, isOperation, lines: new Map(), inExtensions: [] };
        fill(new Writer(source, section, this.format));
        if (isCollection(identity)) cache.set(identity, section);
      }
      sections.push(section);
    };

    add('', (writer) => writer.root(root));
    for (const route of routesOf(source)) {
      const [item] = route.layers;
      const operations = this.operationsOf(route);
      const path = `path ${routeLabel(item)}`;
      if (operations.length === 0) add(path, (writer) => writer.part(item, path, path));
      const isAllOwn = route.layers.length === 1 && !item.fields.parameters && !item.fields.servers;
      for (const operation of operations)
        add(surfaceLabel(operation), (writer) => writer.operation(operation), isAllOwn && operation.place.value, true);
    }
    for (const component of componentsOf(root)) {
      const label = labelOf(source, component);
      const line = component.type.name === 'schema' ? `${label} (schema)` : label;
      if (!SKIPPED.has(component.type.name))
        add(label, (writer) => writer.part(component, label, line), component.value);
      else if (this.format > 1) add(label, (writer) => writer.skip(component, ''), component.value);
    }
    // The list grows while it is read.
    const seen = new Set<Place>();
    for (const { inExtensions } of sections) {
      for (const target of inExtensions.map((reference) => source.resolve(reference, root))) {
        if (!target || seen.has(target)) continue;
        seen.add(target);
        source.typeOf(target);
        add(labelOf(source, target), (writer) => writer.part(target, labelOf(source, target)));
      }
    }
    return sections;
  }

  /** To format 1, `x-oai-additionalOperations` is an extension like any other. */
  private operationsOf({ operations }: Route): readonly Operation[] {
    return this.format > 1 ? operations : operations.filter(({ place }) => place.parent?.key !== EXTENSION_OPERATIONS);
  }
}

function componentsOf(root: Place): Place[] {
  const holders = [root, ...asList(root.child('components'))].flatMap((place) => place.children());
  const isListed = (component: Place): boolean =>
    !component.type.opaque || !SKIPPED.has(component.parent?.type.entries?.name ?? '');
  return holders.flatMap((holder) => (holder.type.swept ? holder.children().filter(isListed) : []));
}
