// The walker's fast lane. Most of a document has no marker and refers only to visible components, so nothing in it
// will change. Such a part is read once for its references, and no places are made for its insides.
import { LIMITS } from '../limits.js';
import { isExtensionKey, type JsonObject } from '../openapi/json.js';
import type { Place } from '../openapi/place.js';
import {
  BASES,
  BRANCHES,
  CONDITION,
  DISCRIMINATOR,
  ENUM,
  IDENTITY,
  REFERENCE,
  SAMPLE,
  traitOf,
} from '../openapi/traits.js';
import { childType, UNKNOWN, type NodeType } from '../openapi/types.js';
import type { Pass } from './pass.js';
import type { Subtypes } from './subtypes.js';

/** Keywords that need a visit only once something, somewhere, is hidden in a schema that they can refer to. */
export const SAMPLES = SAMPLE | ENUM;
export const RELATIVES = BASES | BRANCHES | CONDITION | REFERENCE;

/** The types for which the walker does nothing but follow references, as long as no keyword asks for more. */
const SKIMMABLE = new Set(
  ['schema', 'properties', 'members', 'tuple', 'map', 'list', 'content', 'mediaType', 'parameter', 'header'].concat([
    'requestBody',
    'responses',
    'response',
    'example',
    'externalDocs',
    'xml',
  ]),
);

export class Skimmer {
  /** Which of {@link SAMPLES} and {@link RELATIVES} need a visit by now. */
  private care = 0;
  /** Parts that were skimmed although they have such keywords. */
  private postponed: { place: Place; traits: number }[] = [];
  /** The objects on the way to what stopped a skim, outermost last: trying them again would be wasted. */
  private readonly blocked: unknown[] = [];
  private readonly targets: Place[] = [];
  private readonly bases: Place[] = [];
  private seen = 0;
  private origin: Place;
  private readonly enabled: boolean;

  constructor(
    private readonly pass: Pass,
    private readonly subtypes: Subtypes,
  ) {
    // A mark can name any part, and the report wants the prose of all.
    this.enabled = !pass.report.enabled && !pass.judge.marks.any;
    this.origin = pass.source.root;
  }

  /** Deals with `parent[key]` if it can, and says whether it did. */
  skim(parent: Place, key: string | number, value: object, type: NodeType): boolean {
    if (this.blocked.at(-1) === value) {
      this.blocked.pop();
      return false;
    }
    if (!this.enabled || type.name === 'members' || parent.type.name === 'members') return false;
    const { pass, targets, bases } = this;
    const known = parent.known(key);
    if (known && (known.type !== type || pass.edits.touches(known))) return false;
    this.origin = parent;
    this.seen = 0;
    while (targets.pop() ?? bases.pop());
    if (!this.scan(value, type, parent.depth + 1, parent.type.swept)) {
      if (this.blocked.at(-1) === value) this.blocked.pop();
      return false;
    }
    for (const target of targets) this.subtypes.use(target);
    for (const list of [targets, bases])
      for (const target of list) if (!pass.visited.get(target)) pass.reached.push(target);
    if (this.seen) this.postponed.push({ place: known ?? parent.enter(key, value), traits: this.seen });
    return true;
  }

  /** From now on, these keywords need a visit. Gives the parts that were skimmed in spite of them. */
  takeCare(traits: number): Place[] {
    if ((this.care | traits) === this.care) return [];
    this.care |= traits;
    const due = this.postponed.filter((one) => one.traits & traits);
    this.postponed = this.postponed.filter((one) => !(one.traits & traits));
    return due.map(({ place }) => place);
  }

  /** A quick look through an example or an extension, most of which hold nothing for us. */
  holdsKeywords(value: object, extension: boolean, depth: number): boolean {
    if (depth >= LIMITS.depth) return true;
    if (Array.isArray(value)) {
      for (const item of value)
        if (typeof item === 'object' && item && this.holdsKeywords(item, extension, depth + 1)) return true;
      return false;
    }
    for (const key in value) {
      const inner = (value as JsonObject)[key];
      if (typeof inner === 'object' && inner ? this.holdsKeywords(inner, extension, depth + 1) : key === '$ref')
        return true;
      if (extension && isExtensionKey(key) && this.isActedOn(key)) return true;
    }
    return false;
  }

  private isActedOn(extension: string): boolean {
    return this.pass.judge.keys.kinds.has(extension) || this.pass.strips(extension);
  }

  /** @param top This is a component, or a piece of its `allOf`: a `$ref` here names a base. */
  private scan(value: object, type: NodeType, depth: number, top: boolean): boolean {
    if (type.opaque) return !this.holdsKeywords(value, type === UNKNOWN, depth);
    if (depth >= LIMITS.depth || !SKIMMABLE.has(type.name)) return false;
    const clear = Array.isArray(value)
      ? this.scanList(value, type, depth, top)
      : this.scanObject(value as JsonObject, type, depth, top);
    if (!clear) this.blocked.push(value);
    return clear;
  }

  private scanList(list: unknown[], type: NodeType, depth: number, top: boolean): boolean {
    for (let i = 0; i < list.length; i++) {
      const item = list[i];
      if (typeof item === 'object' && item && !this.scan(item, childType(type, i, item), depth + 1, top)) return false;
    }
    return true;
  }

  private scanObject(object: JsonObject, type: NodeType, depth: number, top: boolean): boolean {
    const before = this.targets.length + this.bases.length;
    const keywords = type.shape === 'object';
    let traits = 0;
    let size = 0;
    for (const key in object) {
      const value = object[key];
      const trait = keywords ? traitOf(key) : 0;
      traits |= trait;
      size++;
      if (type.extensible && isExtensionKey(key) && this.isActedOn(key)) return false;
      if (typeof value === 'object' && value) {
        // Whether an inline `allOf` uses a parent for itself is for the walker to tell.
        if (trait === BASES && !top) return false;
        if (!this.scan(value, childType(type, key, value), depth + 1, trait === BASES)) return false;
      } else if ((trait === REFERENCE || key === '$ref') && (key !== '$ref' || !this.note(value, type, top))) {
        return false;
      }
    }
    if (traits & (DISCRIMINATOR | IDENTITY) || (type.name === 'mediaType' && object.encoding)) return false;
    // A reference to an example must be known by its place, should the example have to go.
    if (type.name === 'example' && traits & REFERENCE) traits |= SAMPLE;
    if (size === 1 && traits === REFERENCE) return true;
    // Without a reference in it, nothing hidden can bear on it; but a media type may borrow its neighbour's schema.
    if (this.targets.length + this.bases.length === before && type.name !== 'mediaType') return true;
    this.seen |= traits & (type.name === 'schema' ? SAMPLES | RELATIVES : SAMPLES);
    return (this.seen & this.care) === 0;
  }

  private note(reference: unknown, type: NodeType, base: boolean): boolean {
    const { source, visibility } = this.pass;
    const target = typeof reference === 'string' ? source.resolve(reference, this.origin) : undefined;
    if (!target || target.type !== type || !target.isComponent || target.depth > 3 || visibility.hidden(target))
      return false;
    (base || type.name !== 'schema' ? this.bases : this.targets).push(target);
    return true;
  }
}
