// Where in a bundle the parts of other files live, and under which names.
import { basename, extname } from 'node:path';
import { FreeNames } from '../../openapi/free-names.js';
import { isExtensionKey, isObject, remember, valueAt } from '../../openapi/json.js';
import { KEYWORDS, roleOf } from '../../openapi/json-schema/keywords.js';
import { toPointer } from '../../openapi/pointer.js';
import { childType, homeOf, type NodeType } from '../../openapi/types.js';
import type { Spot } from './file-set.js';
import { childOf, idOf, type Spots } from './references.js';

/** A component that is just a `$ref` to a part of another file. */
interface Claim {
  readonly key: string;
  readonly child: Spot;
  readonly target: Spot;
}

export class Homes {
  /** The components that had to be made up. The list grows while they are being filled. */
  readonly added: { spot: Spot; type: NodeType; home: string[]; stem: string }[] = [];
  private readonly homes = new Map<string, string[]>();
  private readonly names = new Map<string, FreeNames>();
  /** The homes that the author gave. */
  private readonly claimed: ReadonlyMap<string, string[]>;
  private readonly hosts = new Set<string>();

  constructor(private readonly spots: Spots) {
    this.claimHomes(spots.root, spots.source.root.type, []);
    this.claimed = new Map(this.homes);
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
    const known = this.homes.get(idOf(target)) ?? this.withinHome(target);
    const section = homeOf(type, this.spots.source.dialect);
    if (known ?? !section) return known;
    const inside = type.name === 'schema' ? keys.findIndex((key, i) => entersSchema(target, key, i)) : -1;
    if (inside >= 0) {
      const outer = keys.slice(0, inside);
      return [...this.homeFor({ file, keys: outer, value: valueAt(file.value, outer) }, type)!, ...keys.slice(inside)];
    }
    const stem = (keys.at(-1) ?? basename(file.path, extname(file.path))).replace(/[^\w.-]+/g, '_') || type.name;
    const home = [...section!, this.namesIn(section!).take(stem)];
    this.homes.set(idOf(target), home);
    this.added.push({ spot: target, type, home, stem });
    return home;
  }

  /** A part of a component that is in the bundle already stays where it is. */
  private withinHome({ file, keys }: Spot): string[] | undefined {
    for (let depth = keys.length - 1; depth >= 0; depth--) {
      const home = this.claimed.get(idOf({ file, keys: keys.slice(0, depth) }));
      if (home && roleOf(keys[depth]) !== 'definition') return [...home, ...keys.slice(depth)];
    }
    return undefined;
  }

  private namesIn(section: readonly string[]): FreeNames {
    return remember(this.names, toPointer(section), () => new FreeNames());
  }

  /** Notes the names that the author gave to components, before any name is made up. */
  private claimHomes(start: Spot, type: NodeType, home: string[]): void {
    const chain = new Map([[idOf(start), start]]);
    for (const spot of chain.values()) {
      const target = this.spots.targetOf(spot, '$ref', type);
      if (target && target.file !== this.spots.files.main) chain.set(idOf(target), target);
    }
    const claims: Claim[] = [];
    for (const spot of chain.values()) {
      for (const key of isObject(spot.value) ? Object.keys(spot.value) : []) {
        const child = childOf(spot, key);
        const inner = childType(type, key, child.value);
        if (inner.swept || inner.name === 'components') this.claimHomes(child, inner, [...home, key]);
        if (!type.swept || !isObject(child.value)) continue;
        this.namesIn(home).reserve(key);
        this.homes.set(idOf(child), [...home, key]);
        // With keys beside its `$ref`, it is a part of its own, and no name for the file.
        const target = Object.keys(child.value).length === 1 && this.spots.targetOf(child, '$ref', inner);
        if (target && target.file !== child.file && target.file !== this.spots.files.main)
          claims.push({ key, child, target });
      }
    }
    // Of several names for one file, its own is the component, and the others are aliases.
    const isOwn = ({ key, target }: Claim): number =>
      Number([...target.file.path.split(/[\\/.]/).slice(-3), target.keys.at(-1)].includes(key));
    for (const { key, child, target } of claims.sort((a, b) => isOwn(b) - isOwn(a))) {
      if (this.homes.has(idOf(target))) continue;
      this.homes.set(idOf(target), [...home, key]);
      this.hosts.add(idOf(child));
    }
  }
}

/** Whether a pointer leads into a schema here. That schema is then brought in whole, markers and all. */
function entersSchema({ file, keys }: Spot, key: string, index: number): boolean {
  const outer = valueAt(file.value, keys.slice(0, index));
  if (!isObject(outer)) return false;
  const { name, role, holds } = KEYWORDS.get(key) ?? {};
  // A file of `$defs` is no schema itself unless it carries an extension, and one of its schemas may be called `items`.
  if (role === 'definition') return !outer.swagger && Object.keys(outer).some(isExtensionKey);
  if (name === 'items' || name === 'additionalProperties') return outer.type !== undefined && !isObject(outer.type);
  if (role === 'property') return index < keys.length - 1;
  return holds === 'schemaList' && Array.isArray(outer[key]);
}
