import { LIMITS } from '../limits.js';
import { dialectOf, type Dialect } from './dialect.js';
import { append, remember } from './json.js';
import { keywordIn, keywordOf } from './json-schema/keywords.js';
import { eachPlace, Place } from './place.js';
import { fromPointer, percentDecode, splitReference } from './pointer.js';
import { IDENTITY, REFERENCE, SAMPLE } from './traits.js';
import { documentType, UNKNOWN, type NodeType } from './types.js';

/** Stands in for the document's own address, so that relative references can be compared. */
const NOWHERE = 'sieve://document/root/openapi';

/** No operation of a path, and no component, lies deeper. */
const UNIT_DEPTH = 3;

/** An input document: its places, and where its references lead. */
export class Source {
  readonly dialect: Dialect;
  readonly root: Place;
  /** Whether `$id` and anchors mean anything in this dialect. */
  readonly hasResources: boolean;
  /** The units whose references have all been followed. */
  readonly followed = new Set<unknown>();
  /** The references that lie in no schema with an `$id`. */
  private readonly inDocument = new Map<string, Place | undefined>();
  private byAddress: Map<string, Place> | undefined = undefined;
  private inExtensions: readonly Place[] | undefined = undefined;

  /** References that lead to a copy of their target. */
  readonly copies: ReadonlyMap<Place, Place> = new Map();
  private referrers: Map<Place, Place[]> | undefined = undefined;
  private dynamicAnchors: Map<unknown, Place[]> | undefined = undefined;

  constructor(document: unknown) {
    this.dialect = dialectOf(document);
    this.root = new Place(document, documentType(this.dialect));
    this.hasResources = this.dialect >= '3.1';
  }

  /** The same places, with some references led to copies. */
  withCopies(copies: ReadonlyMap<Place, Place>): Source {
    return Object.assign(new Source(this.root.value), this, { copies });
  }

  /** All parts that refer to one. The first call reads the whole document. */
  referrersOf(target: Place): readonly Place[] {
    if (!this.referrers) {
      const referrers = (this.referrers = new Map<Place, Place[]>());
      eachPlace(this.root, (holder) => {
        const next = this.target(holder);
        if (next) append(referrers, next.original ?? next, holder);
      });
    }
    return this.referrers.get(target.original ?? target) ?? [];
  }

  /** The schemas that a `$dynamicRef` may mean, depending on the way that led to it. */
  dynamicTargets(schema: Place): readonly Place[] {
    const reference = keywordIn(schema.fields, '$dynamicRef');
    if (typeof reference !== 'string') return [];
    if (!this.dynamicAnchors) {
      this.dynamicAnchors = new Map();
      for (const place of new Set(this.addresses().values()))
        append(this.dynamicAnchors, place.fields.$dynamicAnchor, place);
    }
    return this.dynamicAnchors.get(percentDecode(splitReference(reference).fragment)) ?? [];
  }

  /** The component that a string in an extension points at, as Azure's `x-ms-odata` does. */
  pointedAt(text: string): Place | undefined {
    const target = text.startsWith('#/') ? this.resolve(text, this.root) : undefined;
    return target?.isTopLevel ? target : undefined;
  }

  /** Where the `$ref` of a place leads, if it has one that resolves within the document. */
  target(place: Place): Place | undefined {
    if (!place.has(REFERENCE)) return undefined;
    if (this.copies.size > 0 && this.copies.has(place)) return this.copies.get(place);
    const { type, fields } = place;
    const reference =
      type.name === 'schema' ? (keywordIn(fields, '$ref') ?? keywordIn(fields, '$dynamicRef')) : fields.$ref;
    if (typeof reference !== 'string') return undefined;
    return this.follow(reference, place, type);
  }

  /** {@link resolve}, for a `$ref` in a part of this type. */
  follow(reference: string, from: Place, type: NodeType): Place | undefined {
    const target = this.resolve(reference, from);
    if (target?.type === UNKNOWN && !type.opaque) this.typeOf(target);
    return target;
  }

  /**
   * The type of a place. A part of an extension has that of the references that lead to it. All of those count, also
   * the ones that a view never meets: otherwise one view would change what the next one finds.
   */
  typeOf(place: Place): NodeType {
    if (place.type === UNKNOWN) this.targetsInExtensions();
    return place.type;
  }

  /** The parts of extensions that references lead to. The first call gives them their types. */
  targetsInExtensions(): readonly Place[] {
    if (this.inExtensions) return this.inExtensions;
    const found: Place[] = (this.inExtensions = []);
    const search = (start: Place): void =>
      eachPlace(start, (holder) => {
        const target = this.target(holder);
        if (target?.type !== UNKNOWN) return;
        target.adopt(holder.type);
        if (target.type !== UNKNOWN) found.push(target);
      });
    if (this.mayLeadIntoExtension(this.root.value, 0)) search(this.root);
    for (const target of found) search(target);
    return found;
  }

  /** Few documents refer into an extension, and a look at the bare values shows that without making their places. */
  private mayLeadIntoExtension(value: unknown, depth: number): boolean {
    if (typeof value !== 'object' || value === null) return false;
    // Had one of their references led there, it would have started this search.
    if (depth <= UNIT_DEPTH && this.followed.has(value)) return false;
    if (depth >= LIMITS.depth) return true;
    if (Array.isArray(value)) return value.some((item) => this.mayLeadIntoExtension(item, depth + 1));
    for (const key in value) {
      const inner = (value as Record<string, unknown>)[key];
      if (typeof inner !== 'string' ? this.mayLeadIntoExtension(inner, depth + 1) : key === '$id') return true;
      if (typeof inner === 'string' && keywordOf(key) === '$ref' && this.resolve(inner, this.root)?.type === UNKNOWN)
        return true;
    }
    return false;
  }

  /** A place and all that its chain of `$ref`s leads through. */
  chain(place: Place): Place[] {
    if (!place.has(REFERENCE)) return [place];
    const chain = new Set([place]);
    for (let next = this.target(place); next && !chain.has(next); next = this.target(next)) chain.add(next);
    return [...chain];
  }

  /** The component that a schema stands for, if the schema is only a `$ref`, perhaps with prose and samples. */
  aliased(schema: Place): Place | undefined {
    const target = (schema.traits & ~SAMPLE) === REFERENCE ? this.target(schema) : undefined;
    return target?.isTopLevel ? target : undefined;
  }

  /** The end of a place's chain of `$ref`s. */
  deref(place: Place): Place {
    return place.has(REFERENCE) ? (this.chain(place).at(-1) ?? place) : place;
  }

  resolve(reference: string, from: Place): Place | undefined {
    const resource = this.hasResources ? this.resourceOf(from) : this.root;
    if (resource === this.root) return remember(this.inDocument, reference, this.resolveInDocument);
    if (!isPointer(reference)) return this.resolveUri(reference, resource);
    // Generators often write `$id` and still mean the document's root, so that is the second try.
    return locate(resource, reference.slice(1)) ?? this.resolve(reference, this.root);
  }

  /** Thousands of pointers differ only in their last key, so the way to that is taken once. */
  private readonly resolveInDocument = (reference: string): Place | undefined => {
    if (!isPointer(reference)) return this.resolveUri(reference, this.root);
    const lastSlash = reference.lastIndexOf('/');
    if (lastSlash < 2 || /[%~]/.test(reference)) return locate(this.root, reference.slice(1));
    const holder = remember(this.inDocument, reference.slice(0, lastSlash), (way) => locate(this.root, way.slice(1)));
    return holder?.child(reference.slice(lastSlash + 1));
  };

  private resolveUri(reference: string, resource: Place): Place | undefined {
    const { address, fragment } = splitReference(reference);
    const home = address ? this.addresses().get(absolute(address, this.addressOf(resource))) : resource;
    if (!home || fragment === '' || fragment.startsWith('/')) return home && locate(home, fragment);
    return this.addresses().get(`${this.addressOf(home)}#${percentDecode(fragment)}`);
  }

  /** A discriminator's mapping value or a security requirement's key: a component's name first, else a URI. */
  resolveName(name: string, kind: 'schema' | 'securityScheme', from: Place): Place | undefined {
    if (name.startsWith('#/')) return this.resolve(name, from);
    const [swagger, openapi] =
      kind === 'schema' ? ['definitions', 'schemas'] : ['securityDefinitions', 'securitySchemes'];
    const named = this.root.at(['components', openapi, name]) ?? this.root.at([swagger, name]);
    return named ?? (name ? this.resolve(name, from) : undefined);
  }

  /** The schema with an `$id` that holds a place, or else the root: what `#` means there. */
  resourceOf(place: Place): Place {
    return (this.hasResources && place.closest(isResource)) || this.root;
  }

  private addressOf(resource: Place): string {
    if (resource.parent)
      return absolute(resource.fields.$id as string, this.addressOf(this.resourceOf(resource.parent)));
    return typeof resource.fields.$self === 'string' ? absolute(resource.fields.$self, NOWHERE) : NOWHERE;
  }

  /** Resources and anchors by URI; built when the first reference needs it. */
  private addresses(): Map<string, Place> {
    if (this.byAddress) return this.byAddress;
    const found = new Map([[this.addressOf(this.root), this.root]]);
    if (this.hasResources) {
      eachPlace(this.root, (place) => {
        if (place.type.name !== 'schema') return;
        if (isResource(place)) found.set(this.addressOf(place), place);
        // Before 2019, an anchor was an `$id` that is only a fragment.
        const { $anchor, $dynamicAnchor, $id } = place.fields;
        for (const anchor of [$anchor, $dynamicAnchor, /^#(.+)/.exec(String($id))?.[1]]) {
          if (typeof anchor === 'string') found.set(`${this.addressOf(this.resourceOf(place))}#${anchor}`, place);
        }
      });
    }
    return (this.byAddress = found);
  }
}

function isPointer(reference: string): boolean {
  return reference.startsWith('#/') || reference.startsWith('#%2');
}

function isResource(place: Place): boolean {
  return (
    place.type.name === 'schema' &&
    place.has(IDENTITY) &&
    typeof place.fields.$id === 'string' &&
    !place.fields.$id.startsWith('#')
  );
}

function locate(start: Place, fragment: string): Place | undefined {
  const decoded = percentDecode(fragment);
  return start.at(fromPointer(decoded)) ?? (decoded === fragment ? undefined : start.at(fromPointer(fragment)));
}

function absolute(address: string, base: string): string {
  return splitReference(URL.canParse(address, base) ? new URL(address, base).href : address).address;
}

/** True when a reference names another file or a URL. */
export function isExternal(reference: string): boolean {
  return reference !== '' && !reference.startsWith('#');
}
