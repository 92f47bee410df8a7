// Discriminators, and the subtypes that they name.
import { LIMITS } from '../limits.js';
import { append, asList, isObject, remember } from './json.js';
import type { Place } from './place.js';
import { basesOf, branchesOf, closure, discriminatorName, ownerOf, propertyOf } from './schemas.js';
import type { Source } from './source.js';

/** An entry of `mapping`, or `defaultMapping`. */
export interface Mapped {
  readonly entry: Place;
  readonly target: Place | undefined;
}

/** In each method, `parent` is a schema with a discriminator. */
export class Inheritance {
  private readonly mappings = new Map<Place, Mapped[]>();
  private readonly subtypes = new Map<Place, Place[]>();
  private readonly values = new Map<Place, Map<unknown, Place | undefined>>();
  private readonly enums = new Map<Place, Place[]>();
  private childIndex: Map<Place, Place[]> | undefined = undefined;

  constructor(private readonly source: Source) {}

  mapped(parent: Place): readonly Mapped[] {
    return remember(this.mappings, parent, () => {
      const discriminator = parent.child('discriminator');
      return [...(discriminator?.entries('mapping') ?? []), discriminator?.child('defaultMapping')].flatMap((entry) =>
        typeof entry?.value === 'string'
          ? { entry, target: this.source.resolveName(entry.value, 'schema', entry) }
          : [],
      );
    });
  }

  /** The mapped schemas, and the components that descend from the parent through `allOf`. */
  subtypesOf(parent: Place): readonly Place[] {
    return remember(this.subtypes, parent, () => {
      const children = (place: Place): readonly Place[] => this.childrenOf(place);
      const descendants = [...closure(children(ownerOf(parent)), children)].filter(({ fields }) => fields.allOf);
      return [...this.mapped(parent).flatMap(({ target }) => target ?? []), ...descendants];
    });
  }

  /** The subtype that a value of the discriminator's property names. */
  select(parent: Place, value: string): Place | undefined {
    const byValue = remember(this.values, parent, () => {
      const members = branchesOf(parent)
        .flat()
        .flatMap((member) => this.source.target(member) ?? []);
      // Of several with one name, the later entry wins.
      const implicit = [...members, ...this.subtypesOf(parent)]
        .reverse()
        .map((one) => [implicitName(one), one] as const);
      const explicit = this.mapped(parent).filter(({ entry }) => entry.parent?.key === 'mapping');
      return new Map([...implicit, ...explicit.map(({ entry, target }) => [entry.key, target] as const)]);
    });
    return byValue.get(value);
  }

  /** The schemas that list the values of the discriminator's property. */
  enumsOf(parent: Place): readonly Place[] {
    return remember(this.enums, parent, () => {
      const bases = (place: Place): readonly Place[] => basesOf(this.source, place);
      const name = discriminatorName(parent) ?? '';
      const properties = [...closure([ownerOf(parent)], bases)].flatMap((part) => propertyOf(part, name) ?? []);
      return [...closure(properties, bases)].filter(({ fields }) => Array.isArray(fields.enum));
    });
  }

  /** The components that are built on a schema. The first call costs a look at every one. */
  childrenOf(base: Place): readonly Place[] {
    if (!this.childIndex) {
      const { source } = this;
      this.childIndex = new Map();
      const schemas = source.root.child('components')?.entries('schemas') ?? [];
      for (const child of [...schemas, ...source.root.entries('definitions')]) {
        for (const reference of baseReferences(child.fields, child.depth)) {
          const target = source.resolve(reference, child);
          if (target) append(this.childIndex, target, child);
        }
      }
    }
    return this.childIndex.get(base) ?? [];
  }
}

function baseReferences(schema: unknown, depth: number, found: string[] = []): string[] {
  if (!isObject(schema) || depth >= LIMITS.depth) return found;
  if (typeof schema.$ref === 'string') found.push(schema.$ref);
  for (const member of asList(schema.allOf)) baseReferences(member, depth + 2, found);
  return found;
}

function implicitName({ fields, key }: Place): unknown {
  return fields['x-discriminator-value'] ?? fields['x-ms-discriminator-value'] ?? key;
}
