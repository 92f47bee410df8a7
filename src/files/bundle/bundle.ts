// Joins a description that is spread over files into one document. What other files define becomes components, so
// that the sweep can drop each by itself; a general JSON Schema bundler would bury it at its first use instead.
import { SieveError } from '../../errors.js';
import { LIMITS } from '../../limits.js';
import {
  isCollection,
  isExtensionKey,
  isObject,
  keyOrder,
  setKeyOrder,
  setOwn,
  valueText,
  type JsonObject,
} from '../../openapi/json.js';
import { toFragment } from '../../openapi/pointer.js';
import { isExternal } from '../../openapi/source.js';
import { childType, UNKNOWN, type NodeType } from '../../openapi/types.js';
import { tooDeep, tooExpansive } from '../faults.js';
import type { FileSet, Spot } from './file-set.js';
import { Homes } from './homes.js';
import { FILE_NAME } from './refers-to-files.js';
import { childOf, failAt, idOf, Spots } from './references.js';

export function bundle(files: FileSet): JsonObject {
  return new Bundler(files).run();
}

class Bundler {
  private readonly spots: Spots;
  private readonly homes: Homes;
  /** References by URL, which may turn out to be the `$id` of a bundled schema. */
  private readonly remote: JsonObject[] = [];
  private readonly ids = new Map<string, Spot>();
  private budget: number = LIMITS.expandedValues;

  constructor(private readonly files: FileSet) {
    this.spots = new Spots(files);
    this.homes = new Homes(this.spots);
  }

  run(): JsonObject {
    const document = this.copy(this.spots.root, this.spots.source.root.type, 0, false) as JsonObject;
    for (const { spot, type, home } of this.homes.added) {
      let section = document;
      for (const key of home.slice(0, -1)) section = section[key] = isObject(section[key]) ? section[key] : {};
      setOwn(section, home.at(-1)!, this.copy(spot, type, home.length, false));
    }
    for (const holder of this.remote) {
      const [address = '', fragment = ''] = (holder.$ref as string).split('#');
      const home = this.ids.has(address) && this.homes.known(this.ids.get(address)!);
      if (home) holder.$ref = fragment && !fragment.startsWith('/') ? `#${fragment}` : toFragment(home) + fragment;
    }
    return document;
  }

  /** @param repeated This spot may be copied many times, so it counts against the limit. */
  private copy(spot: Spot, type: NodeType, depth: number, repeated: boolean): unknown {
    const { value } = spot;
    const weight =
      typeof value === 'string' ? Math.max(1, (value.length * LIMITS.expandedValues) / LIMITS.fileBytes) : 1;
    if (repeated && (this.budget -= weight) < 0) failAt(spot, tooExpansive('The references', {}));
    if (!isCollection(value)) return value;
    if (depth >= LIMITS.depth) failAt(spot, tooDeep({}));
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
    const operation = type.name === 'link' ? this.spots.targetOf(spot, 'operationRef', UNKNOWN) : undefined;
    if (operation) this.redirectLink(operation, copy);
    return this.redirect(spot, copy, type, depth);
  }

  private redirect(spot: Spot, copy: JsonObject, type: NodeType, depth: number): unknown {
    const target = this.spots.targetOf(spot, '$ref', type);
    if (!target) {
      if (typeof copy.$ref === 'string' && isExternal(copy.$ref)) this.remote.push(copy);
      return copy;
    }
    const home = this.homes.isHost(spot) ? undefined : this.homes.homeFor(target, type);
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
        failAt(childOf(spot, key), new SieveError('duplicate-key', message));
      }
      setOwn(value, key, copy[key]);
    }
    return value;
  }

  private redirectMapping(spot: Spot, copy: JsonObject): void {
    const schema = this.spots.source.root.type.fields.get('definitions')!.entries!;
    const mapping = isObject(copy.mapping) ? copy.mapping : {};
    const entries = [
      ...Object.keys(mapping).map((key) => [childOf(spot, 'mapping'), mapping, key] as const),
      [spot, copy, 'defaultMapping'] as const,
    ];
    for (const [holder, into, key] of entries) {
      const target = FILE_NAME.test(String(into[key])) ? this.spots.targetOf(holder, key, schema) : undefined;
      if (target) setOwn(into, key, toFragment(this.homes.homeFor(target, schema)!));
    }
  }

  /** An operation in another file is found by the path that refers to that file. */
  private redirectLink({ file, keys, value }: Spot, copy: JsonObject): void {
    const { main } = this.files;
    const item = idOf({ file, keys: keys.slice(0, -1) });
    const paths = childOf(this.spots.root, 'paths');
    const path = Object.keys(isObject(paths.value) ? paths.value : {}).find((key) => {
      const target = this.spots.targetOf(childOf(paths, key), '$ref', UNKNOWN);
      return target && idOf(target) === item;
    });
    if (file === main) copy.operationRef = toFragment(keys);
    else if (path) copy.operationRef = toFragment(['paths', path, keys.at(-1)!]);
    else if (isObject(value) && value.operationId) {
      delete copy.operationRef;
      copy.operationId = value.operationId;
    }
  }
}
