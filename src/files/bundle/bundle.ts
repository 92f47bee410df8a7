// Joins a description that is spread over files into one document. What other files define becomes components, so
// that the sweep can drop each by itself; a general JSON Schema bundler would bury it at its first use instead.
import { dirname, posix, relative, sep } from 'node:path';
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
import { copyNotes, setNote } from '../../openapi/notes.js';
import { toFragment } from '../../openapi/pointer.js';
import { isExternal } from '../../openapi/source.js';
import { childType, UNKNOWN, type NodeType } from '../../openapi/types.js';
import type { MarkerKeys } from '../../rules/marker-names.js';
import { tooDeep, tooExpansive } from '../faults.js';
import { Borrower, isBorrowed } from './borrowed.js';
import type { FileSet, Spot } from './file-set.js';
import { Homes } from './homes.js';
import { Origins } from './origins.js';
import { FILE_NAME } from './refers-to-files.js';
import { childOf, failAt, idOf, Spots } from './references.js';
import { mapRenamedSubtypes, sectionOf, subtypesIn } from './subtypes.js';

export function bundle(files: FileSet, keys: MarkerKeys): { document: JsonObject; origins: Origins } {
  const bundler = new Bundler(files, keys);
  return { document: bundler.run(), origins: bundler.origins };
}

class Bundler {
  readonly origins = new Origins();
  private readonly spots: Spots;
  private readonly homes: Homes;
  /** References by URL, which may turn out to be the `$id` of a bundled schema. */
  private readonly remote: JsonObject[] = [];
  private readonly ids = new Map<string, Spot>();
  private readonly borrower: Borrower;
  private readonly schema: NodeType;
  private hasDiscriminator = false;
  /** The paths of the main file, by the path item that each refers to. */
  private paths: Map<string, string> | undefined = undefined;
  private budget: number = LIMITS.expandedValues;

  constructor(
    private readonly files: FileSet,
    keys: MarkerKeys,
  ) {
    this.spots = new Spots(files);
    this.homes = new Homes(this.spots);
    this.borrower = new Borrower(this.spots, this.homes, keys);
    this.schema = this.spots.source.root.type.fields.get('definitions')!.entries!;
  }

  run(): JsonObject {
    const document = this.copy(this.spots.root, this.spots.source.root.type, 0, false) as JsonObject;
    const { added } = this.homes;
    this.addSubtypes();
    for (let done = 0; done < added.length; this.addSubtypes()) {
      for (; done < added.length; done++) {
        const { spot, type, home, stem } = added[done]!;
        let section = document;
        for (const key of home.slice(0, -1)) section = section[key] = isObject(section[key]) ? section[key] : {};
        const component = this.copy(spot, type, home.length, false);
        setOwn(
          section,
          home.at(-1)!,
          isObject(component) && stem !== home.at(-1) ? setNote(component, 'name', stem) : component,
        );
      }
    }
    for (const holder of this.remote) {
      const [address = '', fragment = ''] = (holder.$ref as string).split('#');
      const home = this.ids.has(address) && this.homes.known(this.ids.get(address)!);
      if (home) holder.$ref = fragment && !fragment.startsWith('/') ? `#${fragment}` : toFragment(home) + fragment;
    }
    if (added.some(({ home, stem }) => home.at(-1) !== stem)) mapRenamedSubtypes(document);
    return document;
  }

  private addSubtypes(): void {
    const { files, homes, spots } = this;
    const isBundled = (spot: Spot): boolean => spot.file === files.main || !!homes.known(spot);
    for (const file of this.hasDiscriminator ? files.files.values() : [])
      for (const subtype of subtypesIn(spots, file, isBundled)) homes.homeFor(subtype, this.schema);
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
    if (Array.isArray(value))
      return this.origins.note(
        value.map((_, index) => copyChild(index)),
        spot,
      );
    const copy = this.origins.note<JsonObject>({}, spot);
    for (const key in value) setOwn(copy, key, copyChild(key));
    setKeyOrder(copyNotes(value, copy), keyOrder(value));
    this.hasDiscriminator ||= type.name === 'schema' && copy.discriminator !== undefined;
    if (type.name === 'example' && typeof copy.externalValue === 'string')
      copy.externalValue = this.fromMain(copy.externalValue, spot);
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
      if (this.spots.missing.has(spot.value)) setNote(copy, 'missing', true);
      if (typeof copy.$ref === 'string' && isExternal(copy.$ref)) this.remote.push(copy);
      return copy;
    }
    const home = this.homes.isHost(spot) ? undefined : this.homes.homeFor(target, type);
    if (home) return Object.assign(copy, { $ref: toFragment(home) });
    const value = this.copy(target, type, depth + 1, true);
    if (typeof value === 'string') this.origins.noteText(spot, target);
    if (!isObject(value)) return value;
    this.origins.note(value, spot);
    if (type.name === 'pathItem' && isBorrowed(target)) this.borrower.complete(target, value, type);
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
    const { schema } = this;
    const mapping = isObject(copy.mapping) ? copy.mapping : {};
    const entries = [
      ...Object.keys(mapping).map((key) => [childOf(spot, 'mapping'), mapping, key] as const),
      [spot, copy, 'defaultMapping'] as const,
    ];
    for (const [holder, into, key] of entries) {
      const target = FILE_NAME.test(String(into[key]))
        ? this.spots.targetOf(holder, key, schema)
        : this.named(String(into[key]), holder);
      if (target) setOwn(into, key, toFragment(this.homes.homeFor(target, schema)!));
    }
  }

  /** A name in another file's mapping is that file's schema, if it has one. */
  private named(name: string, { file }: Spot): Spot | undefined {
    const section = file === this.files.main ? undefined : sectionOf(file);
    const schema = section && childOf(section, name);
    return isObject(schema?.value) ? schema : undefined;
  }

  /** A relative address in another file, as seen from the main one. */
  private fromMain(address: string, { file }: Spot): string {
    if (/^([a-z][\w+.-]*:|\/|#)/i.test(address)) return address;
    const way = relative(dirname(this.files.main.path), dirname(file.path));
    return way === '' ? address : posix.join(...way.split(sep).map(encodeURIComponent), address);
  }

  /** An operation in another file is found by the path that refers to that file. */
  private redirectLink({ file, keys, value }: Spot, copy: JsonObject): void {
    const { main } = this.files;
    const item = idOf({ file, keys: keys.slice(0, -1) });
    const paths = childOf(this.spots.root, 'paths');
    this.paths ??= new Map(
      Object.keys(isObject(paths.value) ? paths.value : {})
        .reverse()
        .flatMap((key) => {
          const target = this.spots.targetOf(childOf(paths, key), '$ref', UNKNOWN);
          return target ? [[idOf(target), key] as const] : [];
        }),
    );
    const path = this.paths.get(item);
    if (file === main) copy.operationRef = toFragment(keys);
    else if (path) copy.operationRef = toFragment(['paths', path, keys.at(-1)!]);
    else if (isObject(value) && value.operationId) {
      delete copy.operationRef;
      copy.operationId = value.operationId;
    }
  }
}
