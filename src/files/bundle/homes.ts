// Where in a bundle the parts of other files live, and under which names.
import { basename, extname } from 'node:path';
import { isExtensionKey, isObject } from '../../openapi/json.js';
import { toPointer } from '../../openapi/pointer.js';
import { childType, homeOf, type NodeType } from '../../openapi/types.js';
import { valueAt, type Spot } from './file-set.js';
import { childOf, idOf, type Spots } from './references.js';

export class Homes {
  /** The components that had to be made up. The list grows while they are being filled. */
  readonly added: { spot: Spot; type: NodeType; home: string[] }[] = [];
  private readonly homes = new Map<string, string[]>();
  private readonly taken = new Set<string>();
  private readonly hosts = new Set<string>();

  constructor(private readonly spots: Spots) {
    this.claimHomes(spots.root, spots.source.root.type, []);
  }

  known(spot: Spot): readonly string[] | undefined {
    return this.homes.get(idOf(spot));
  }

  /** True for a component that is just a `$ref` to a file, which is therefore put in its place. */
  isHost(spot: Spot): boolean {
    return this.hosts.has(idOf(spot));
  }

  /** Where a target lives in the bundle; nothing when it has to be copied to where it is used. */
  homeFor(target: Spot, type: NodeType): readonly string[] | undefined {
    const { file, keys } = target;
    if (file === this.spots.files.main) return keys;
    const known = this.homes.get(idOf(target));
    const section = homeOf(type, this.spots.source.dialect);
    if (known ?? !section) return known;
    const inside = type.name === 'schema' ? keys.findIndex((key, i) => entersSchema(target, key, i)) : -1;
    if (inside >= 0) {
      const outer = keys.slice(0, inside);
      return [...this.homeFor({ file, keys: outer, value: valueAt(file.value, outer) }, type)!, ...keys.slice(inside)];
    }
    const stem = (keys.at(-1) ?? basename(file.path, extname(file.path))).replace(/[^\w.-]+/g, '_') || type.name;
    let home = [...section!, stem];
    for (let n = 2; this.taken.has(toPointer(home).toLowerCase()); n++) home = [...section!, `${stem}_${n}`];
    this.taken.add(toPointer(home).toLowerCase());
    this.homes.set(idOf(target), home);
    this.added.push({ spot: target, type, home });
    return home;
  }

  /** Notes the names that the author gave to components, before any name is made up. */
  private claimHomes(start: Spot, type: NodeType, home: string[]): void {
    const chain = new Map([[idOf(start), start]]);
    for (const spot of chain.values()) {
      const target = this.spots.targetOf(spot, '$ref', type);
      if (target && target.file !== this.spots.files.main) chain.set(idOf(target), target);
    }
    for (const spot of chain.values()) {
      for (const key of isObject(spot.value) ? Object.keys(spot.value) : []) {
        const child = childOf(spot, key);
        const inner = childType(type, key, child.value);
        if (inner.swept || inner.name === 'components') this.claimHomes(child, inner, [...home, key]);
        if (!type.swept || !isObject(child.value)) continue;
        this.taken.add(toPointer([...home, key]).toLowerCase());
        this.homes.set(idOf(child), [...home, key]);
        const target = this.spots.targetOf(child, '$ref', inner);
        if (
          !target ||
          target.file === child.file ||
          target.file === this.spots.files.main ||
          this.homes.has(idOf(target))
        )
          continue;
        this.homes.set(idOf(target), [...home, key]);
        this.hosts.add(idOf(child));
      }
    }
  }
}

/** Whether a pointer leads into a schema here. That schema is then brought in whole, markers and all. */
function entersSchema({ file, keys }: Spot, key: string, index: number): boolean {
  const outer = valueAt(file.value, keys.slice(0, index));
  if (!isObject(outer)) return false;
  // A file of `$defs` is no schema itself unless it carries an extension, and one of its schemas may be called `items`.
  if (key === '$defs' || key === 'definitions') return !outer.swagger && Object.keys(outer).some(isExtensionKey);
  if (key === 'items' || key === 'additionalProperties') return outer.type !== undefined && !isObject(outer.type);
  if (key === 'properties') return index < keys.length - 1;
  return ['allOf', 'anyOf', 'oneOf', 'prefixItems'].includes(key) && Array.isArray(outer[key]);
}
