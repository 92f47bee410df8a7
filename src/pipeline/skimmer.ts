// The walker's fast lane. Most of a document has no marker and refers only to visible components, so the walker would
// edit nothing in it. Such a part is read once for its references, and no places are made for its insides.
import { LIMITS } from '../limits.js';
import { isExtensionKey, type JsonObject } from '../openapi/json.js';
import type { Place } from '../openapi/place.js';
import type { Key } from '../openapi/pointer.js';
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

/** The types for which the walker does nothing but follow references, as long as no keyword asks for more. */
const SKIMMABLE = new Set([
  ...['schema', 'properties', 'members', 'tuple', 'map', 'list', 'content', 'mediaType', 'parameter', 'header'],
  ...['requestBody', 'responses', 'response', 'example', 'externalDocs', 'xml'],
]);

/** A part that a later stage must see if anything turns out to be hidden in a schema. It gets its place only then. */
interface Bookmark {
  readonly origin: Place;
  readonly keys: readonly Key[];
}

export class Skimmer {
  private readonly enabled: boolean;
  private readonly samples: Bookmark[] = [];
  private readonly families: Bookmark[] = [];
  /** The objects on the way to what stopped a skim, outermost last: trying them again would be wasted. */
  private readonly blocked: unknown[] = [];
  // The skim in progress: where it is, and what it has reached.
  private origin: Place;
  private readonly keys: Key[] = [];
  private readonly used: Place[] = [];
  private readonly reached: Place[] = [];

  constructor(
    private readonly pass: Pass,
    private readonly subtypes: Subtypes,
  ) {
    // A mark can name any part, and the report wants the prose of all.
    this.enabled = !pass.report.enabled && !pass.judge.marks.any;
    this.origin = pass.source.root;
  }

  /** Deals with `parent[key]` if it can, and says whether it did. */
  skim(parent: Place, key: Key, value: object, type: NodeType): boolean {
    const { pass, blocked, samples, families } = this;
    if (blocked.at(-1) === value) {
      blocked.pop();
      return false;
    }
    if (!this.enabled || type.name === 'members' || parent.type.name === 'members') return false;
    const known = parent.known(key);
    if (known && (known.type !== type || pass.edits.touches(known))) return false;
    const [sampleCount, familyCount] = [samples.length, families.length];
    this.origin = parent;
    const clear = this.scan(key, value, type, parent.type.swept);
    for (let target; (target = this.used.pop());) if (clear) this.subtypes.use(target);
    for (let target; (target = this.reached.pop());) if (clear && !pass.visited.get(target)) pass.reached.push(target);
    if (clear) return true;
    if (blocked.at(-1) === value) blocked.pop();
    while (samples.length > sampleCount) samples.pop();
    while (families.length > familyCount) families.pop();
    return false;
  }

  /** Hands the skimmed parts that have examples over to the pass. */
  revealSamples(): void {
    for (const { origin, keys } of this.samples.splice(0)) this.pass.samples.push({ holder: origin.at(keys)! });
  }

  /** Hands the skimmed schemas that have relatives over to the pass. */
  revealFamilies(): void {
    for (const { origin, keys } of this.families.splice(0)) this.pass.families.push(origin.at(keys)!);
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
  private scan(key: Key, value: object, type: NodeType, top: boolean): boolean {
    const depth = this.origin.depth + this.keys.length + 1;
    if (type.opaque) return !this.holdsKeywords(value, type === UNKNOWN, depth);
    if (depth >= LIMITS.depth || !SKIMMABLE.has(type.name)) return false;
    this.keys.push(key);
    const clear = Array.isArray(value)
      ? this.scanList(value, type, top)
      : this.scanObject(value as JsonObject, type, top);
    this.keys.pop();
    if (!clear) this.blocked.push(value);
    return clear;
  }

  private scanList(list: unknown[], type: NodeType, top: boolean): boolean {
    for (let i = 0; i < list.length; i++) {
      const item = list[i];
      if (typeof item === 'object' && item && !this.scan(i, item, childType(type, i, item), top)) return false;
    }
    return true;
  }

  private scanObject(object: JsonObject, type: NodeType, top: boolean): boolean {
    const before = this.reached.length;
    const keywords = type.shape === 'object';
    let traits = 0;
    let collections = 0;
    for (const key in object) {
      const value = object[key];
      // Half of all keys are one of these.
      if (typeof value === 'string' && (key === 'type' || key === 'description' || key === 'format')) continue;
      const trait = keywords ? traitOf(key) : 0;
      traits |= trait;
      if (trait & (DISCRIMINATOR | IDENTITY) || (type.extensible && isExtensionKey(key) && this.isActedOn(key)))
        return false;
      if (typeof value === 'object' && value) {
        collections++;
        // Whether an inline `allOf` uses a parent for itself is for the walker to tell.
        if ((trait === BASES && !top) || (key === 'encoding' && keywords)) return false;
        if (!this.scan(key, value, childType(type, key, value), trait === BASES)) return false;
      } else if ((trait === REFERENCE || key === '$ref') && (key !== '$ref' || !this.note(value, type, top))) {
        return false;
      }
    }
    // Without a reference in it, nothing hidden can bear on it; but a media type may borrow its neighbour's schema.
    if (this.reached.length === before && type.name !== 'mediaType') return true;
    if (traits & (SAMPLE | ENUM)) this.samples.push(this.bookmark());
    const related = traits & (BASES | BRANCHES | CONDITION) || (traits & REFERENCE && collections > 0);
    if (related && type.name === 'schema') this.families.push(this.bookmark());
    return true;
  }

  private bookmark(): Bookmark {
    return { origin: this.origin, keys: this.keys.slice() };
  }

  private note(reference: unknown, type: NodeType, top: boolean): boolean {
    const { source, visibility } = this.pass;
    const target = typeof reference === 'string' ? source.resolve(reference, this.origin) : undefined;
    if (!target || target.type !== type || !target.isComponent || target.depth > 3 || visibility.hidden(target))
      return false;
    // An alias of an example must be known by its place, should the example have to go.
    if (top && type.name === 'example') return false;
    this.reached.push(target);
    if (!top && type.name === 'schema') this.used.push(target);
    return true;
  }
}
