// Joins a description that is spread over files into one document. What other files define becomes components, so
// that the sweep can drop each by itself; a general JSON Schema bundler would bury it at its first use instead.
import { basename, extname } from 'node:path';
import { SieveError } from '../errors.js';
import { LIMITS } from '../limits.js';
import {
  isCollection,
  isExtensionKey,
  isObject,
  keyOrder,
  setKeyOrder,
  setOwn,
  valueText,
  type JsonObject,
} from '../openapi/json.js';
import { toFragment, toPointer } from '../openapi/pointer.js';
import { isExternal, Source } from '../openapi/source.js';
import { childType, DATA, homeOf, UNKNOWN, type NodeType } from '../openapi/types.js';
import { tooDeep, tooExpansive } from './faults.js';
import { valueAt, type FileSet, type Spot } from './file-set.js';
import { located } from './parse.js';

/** A pointer that passes one of these leads into a schema, which is then brought in whole, markers and all. */
const INSIDE_SCHEMA = new Set([
  'properties',
  'items',
  'allOf',
  'anyOf',
  'oneOf',
  'additionalProperties',
  'prefixItems',
]);
const FILE_NAME = /\.(json|ya?ml)(#|$)|\//i;

export function bundle(files: FileSet): JsonObject {
  return new Bundler(files).run();
}

class Bundler {
  private readonly source: Source;
  /** Where in the bundle each spot of another file lives. */
  private readonly homes = new Map<string, string[]>();
  private readonly taken = new Set<string>();
  /** The components of the main file that are just a `$ref` to a file, which is therefore put in their place. */
  private readonly hosts = new Set<string>();
  private readonly queue: { spot: Spot; type: NodeType; home: string[] }[] = [];
  /** References by URL, which may turn out to be the `$id` of a bundled schema. */
  private readonly remote: JsonObject[] = [];
  private readonly ids = new Map<string, Spot>();
  private budget: number = LIMITS.expandedValues;

  constructor(private readonly files: FileSet) {
    this.source = new Source(files.main.value);
  }

  run(): JsonObject {
    const { main } = this.files;
    const root: Spot = { file: main, keys: [], value: main.value };
    this.claimHomes(root, this.source.root.type, []);
    const document = this.copy(root, this.source.root.type, 0, false) as JsonObject;
    for (const { spot, type, home } of this.queue) {
      let section = document;
      for (const key of home.slice(0, -1)) section = section[key] = isObject(section[key]) ? section[key] : {};
      setOwn(section, home.at(-1)!, this.copy(spot, type, home.length, false));
    }
    for (const holder of this.remote) {
      const [address = '', fragment = ''] = (holder.$ref as string).split('#');
      const home = this.ids.has(address) && this.homes.get(idOf(this.ids.get(address)!));
      if (home) holder.$ref = fragment && !fragment.startsWith('/') ? `#${fragment}` : toFragment(home) + fragment;
    }
    return document;
  }

  /** Notes the names that the author gave to components, before any name is made up. */
  private claimHomes(start: Spot, type: NodeType, home: string[]): void {
    const spots = new Map([[idOf(start), start]]);
    for (const spot of spots.values()) {
      const target = this.targetOf(spot, '$ref', type);
      if (target && target.file !== this.files.main) spots.set(idOf(target), spots.get(idOf(target)) ?? target);
    }
    for (const spot of spots.values()) {
      for (const key of isObject(spot.value) ? Object.keys(spot.value) : []) {
        const child = childOf(spot, key);
        const inner = childType(type, key, child.value);
        if (inner.swept || inner.name === 'components') this.claimHomes(child, inner, [...home, key]);
        if (!type.swept || !isObject(child.value)) continue;
        this.taken.add(toPointer([...home, key]).toLowerCase());
        this.homes.set(idOf(child), [...home, key]);
        const target = this.targetOf(child, '$ref', inner);
        if (!target || target.file === child.file || target.file === this.files.main || this.homes.has(idOf(target)))
          continue;
        this.homes.set(idOf(target), [...home, key]);
        this.hosts.add(idOf(child));
      }
    }
  }

  /** @param repeated This spot may be copied many times, so it counts against the limit. */
  private copy(spot: Spot, type: NodeType, depth: number, repeated: boolean): unknown {
    const { value } = spot;
    if (repeated && --this.budget < 0) this.fail(spot, tooExpansive('The references', {}));
    if (!isCollection(value)) return value;
    if (depth >= LIMITS.depth) this.fail(spot, tooDeep({}));
    const copyChild = (key: string | number): unknown => {
      const child = childOf(spot, String(key));
      return this.copy(child, childType(type, key, child.value), depth + 1, repeated);
    };
    if (Array.isArray(value)) return value.map((_, index) => copyChild(index));
    const copy: JsonObject = {};
    for (const key in value) setOwn(copy, key, copyChild(key));
    setKeyOrder(copy, keyOrder(value));
    if (type.name === 'schema' && spot.file !== this.files.main && typeof copy.$id === 'string') {
      // It would change what `#` means for the references that are rewritten here, and it names the file.
      this.ids.set(copy.$id, spot);
      delete copy.$id;
    }
    if (type.name === 'discriminator') this.redirectMapping(spot, copy);
    const operation = type.name === 'link' ? this.targetOf(spot, 'operationRef', UNKNOWN) : undefined;
    if (operation) this.redirectLink(operation, copy);
    return this.redirect(spot, copy, type, depth);
  }

  private redirect(spot: Spot, copy: JsonObject, type: NodeType, depth: number): unknown {
    const target = this.targetOf(spot, '$ref', type);
    if (!target) {
      if (typeof copy.$ref === 'string' && isExternal(copy.$ref)) this.remote.push(copy);
      return copy;
    }
    const home = this.hosts.has(idOf(spot)) ? undefined : this.homeFor(target, type);
    if (home) return Object.assign(copy, { $ref: toFragment(home) });
    const value = this.copy(target, type, depth + 1, true);
    if (!isObject(value)) return value;
    for (const key in copy) {
      if (key === '$ref') continue;
      const matters = isExtensionKey(key) || type.name === 'pathItem';
      if (
        matters &&
        !/^(summary|description)$/.test(key) &&
        Object.hasOwn(value, key) &&
        valueText(value[key]) !== valueText(copy[key])
      ) {
        const message = `"${key}" stands both beside this $ref and in its target, with different values. Keep one of them.`;
        this.fail(childOf(spot, key), new SieveError('duplicate-key', message));
      }
      setOwn(value, key, copy[key]);
    }
    return value;
  }

  private redirectMapping(spot: Spot, copy: JsonObject): void {
    const schema = this.source.root.type.fields.get('definitions')!.entries!;
    const mapping = isObject(copy.mapping) ? copy.mapping : {};
    const entries = [
      ...Object.keys(mapping).map((key) => [childOf(spot, 'mapping'), mapping, key] as const),
      [spot, copy, 'defaultMapping'] as const,
    ];
    for (const [holder, into, key] of entries) {
      const target = FILE_NAME.test(String(into[key])) ? this.targetOf(holder, key, schema) : undefined;
      if (target) setOwn(into, key, toFragment(this.homeFor(target, schema)!));
    }
  }

  /** An operation in another file is found by the path that refers to that file. */
  private redirectLink({ file, keys, value }: Spot, copy: JsonObject): void {
    const { main } = this.files;
    const item = idOf({ file, keys: keys.slice(0, -1) });
    const paths = childOf({ file: main, keys: [], value: main.value }, 'paths');
    const path = Object.keys(isObject(paths.value) ? paths.value : {}).find((key) => {
      const target = this.targetOf(childOf(paths, key), '$ref', UNKNOWN);
      return target && idOf(target) === item;
    });
    if (file === main) copy.operationRef = toFragment(keys);
    else if (path) copy.operationRef = toFragment(['paths', path, keys.at(-1)!]);
    else if (isObject(value) && value.operationId) {
      delete copy.operationRef;
      copy.operationId = value.operationId;
    }
  }

  /** Where a target lives in the bundle; nothing when it has to be copied to where it is used. */
  private homeFor(target: Spot, type: NodeType): readonly string[] | undefined {
    const { file, keys } = target;
    if (file === this.files.main) return keys;
    const known = this.homes.get(idOf(target));
    const section = homeOf(type, this.source.dialect);
    if (known ?? !section) return known;
    const inside = type.name === 'schema' ? keys.findIndex((key, i) => this.entersSchema(target, key, i)) : -1;
    if (inside >= 0) {
      const outer = keys.slice(0, inside);
      return [...this.homeFor({ file, keys: outer, value: valueAt(file.value, outer) }, type)!, ...keys.slice(inside)];
    }
    const stem = (keys.at(-1) ?? basename(file.path, extname(file.path))).replace(/[^\w.-]+/g, '_') || type.name;
    let home = [...section!, stem];
    for (let n = 2; this.taken.has(toPointer(home).toLowerCase()); n++) home = [...section!, `${stem}_${n}`];
    this.taken.add(toPointer(home).toLowerCase());
    this.homes.set(idOf(target), home);
    this.queue.push({ spot: target, type, home });
    return home;
  }

  private entersSchema({ file, keys }: Spot, key: string, index: number): boolean {
    const outer = valueAt(file.value, keys.slice(0, index));
    if (!isObject(outer)) return false;
    // A schema may be called `items`, and a file of `$defs` is no schema itself unless it carries an extension.
    if (key === '$defs' || key === 'definitions') return !outer.swagger && Object.keys(outer).some(isExtensionKey);
    return INSIDE_SCHEMA.has(key) && (index < keys.length - 1 || outer.type !== undefined);
  }

  /** Where `spot[key]` leads, if it is a reference that bundling must deal with. */
  private targetOf(spot: Spot, key: string, type: NodeType): Spot | undefined {
    const reference = isObject(spot.value) ? spot.value[key] : undefined;
    if (typeof reference !== 'string') return undefined;
    const { source, files } = this;
    if (spot.file === files.main && (!isExternal(reference) || source.resolve(reference, source.root.at(spot.keys)!)))
      return undefined;
    try {
      return files.follow(reference, spot.file, type.opaque);
    } catch (error) {
      if (!(error instanceof SieveError) || error.file !== undefined) throw error;
      // Authors of split descriptions often write `#/components/…` in any file and mean the main one.
      if (!isExternal(reference) && source.resolve(reference, source.root)) return undefined;
      // In an example or an extension, `$ref` may be mere data.
      if (type === DATA || (type.opaque && error.code === 'unresolved-file')) return undefined;
      return this.fail(childOf(spot, key), error);
    }
  }

  private fail({ file, keys }: Spot, { code, message }: SieveError): never {
    return located(file, () => {
      throw new SieveError(code, message, { pointer: toPointer(keys) });
    });
  }
}

function idOf({ file, keys }: Omit<Spot, 'value'>): string {
  return `${file.path}#${toPointer(keys)}`;
}

function childOf({ file, keys, value }: Spot, key: string): Spot {
  return { file, keys: [...keys, key], value: valueAt(value, [key]) };
}

/** Whether anything in a value can lead to another file. */
export function refersToFiles(value: unknown): boolean {
  if (typeof value !== 'object' || value === null) return false;
  if (Array.isArray(value)) return value.some(refersToFiles);
  for (const key in value) {
    const inner = (value as JsonObject)[key];
    if (typeof inner === 'string') {
      if ((key === '$ref' || key === 'operationRef' || key === 'defaultMapping') && isExternal(inner)) return true;
    } else if (
      key === 'mapping' &&
      isObject(inner) &&
      Object.values(inner).some((to) => isExternal(String(to)) && FILE_NAME.test(String(to)))
    ) {
      return true;
    } else if (refersToFiles(inner)) {
      return true;
    }
  }
  return false;
}
