// A path that is taken from another whole description brings along what that description says of it: the markers of
// its root and its tags, its `security`, and the schemes that this names.
import { SieveError } from '../../errors.js';
import { asList, isObject, setOwn, valueAt, valueText, type JsonObject } from '../../openapi/json.js';
import { childType, type NodeType } from '../../openapi/types.js';
import type { MarkerKeys } from '../../rules/marker-names.js';
import { MARKERS } from '../../rules/markers.js';
import type { Spot } from './file-set.js';
import type { Homes } from './homes.js';
import { childOf, failAt, type Spots } from './references.js';

const SCHEMES = [['components', 'securitySchemes'], ['securityDefinitions']];

export function isBorrowed({ file: { value }, keys }: Spot): boolean {
  return isObject(value) && (value.openapi ?? value.swagger) !== undefined && keys.length > 1;
}

export class Borrower {
  constructor(
    private readonly spots: Spots,
    private readonly homes: Homes,
    private readonly keys: MarkerKeys,
  ) {}

  /** @param item The copy of the path item at `origin`. */
  complete(origin: Spot, item: JsonObject, type: NodeType): void {
    const [theirs, ours] = [origin.file.value, this.spots.root.value] as [JsonObject, JsonObject];
    const written = Object.keys(item).filter((key) => childType(type, key, item[key]).name === 'operation');
    const more = isObject(item.additionalOperations) ? Object.values(item.additionalOperations) : [];
    this.restrict(item, theirs, ours, origin);
    for (const operation of [...written.map((key) => item[key]), ...more].filter(isObject)) {
      const names = new Set<unknown>(asList(operation.tags));
      for (const name of names) {
        for (const tag of tagsNamed(theirs, name)) {
          this.restrict(operation, tag, tagsNamed(ours, name)[0], origin);
          if (tag.parent !== undefined) names.add(tag.parent);
        }
      }
      const security = operation.security ?? theirs.security;
      if (!Array.isArray(security)) continue;
      const renamed = security.map((one) => (isObject(one) ? this.withSchemes(one, origin) : one));
      if (operation.security || valueText(renamed) !== valueText(ours.security)) operation.security = renamed;
    }
  }

  /** Puts on a part the restrictions of a level that the main description does not have alike. */
  private restrict(part: JsonObject, level: JsonObject, own: JsonObject | undefined, origin: Spot): void {
    for (const { kind, reason: key } of this.keys.read(level)) {
      // A vendor's marker may be one field of an extension.
      const field = this.keys.nested.get(key)?.find((keys) => valueAt(level, [key, ...keys]) !== undefined);
      const valueIn = (holder: JsonObject | undefined): unknown => valueAt(holder, [key, ...(field ?? [])]);
      const value = valueIn(level);
      const isKnown = [own, part].some((other) => valueText(valueIn(other)) === valueText(value));
      if (
        isKnown ||
        !(MARKERS[kind].reads || kind === 'internal') ||
        (kind === 'internal' && valueText(value) === 'false')
      )
        continue;
      if (valueIn(part) === undefined || kind === 'internal')
        setOwn(part, key, withField(part[key], field ?? [], value));
      else if (MARKERS[kind].name === key && MARKERS[kind].reads?.fact !== 'version')
        part[key] = { all: [part[key], value].map((one) => asList(one)).filter(({ length }) => length > 0) };
      else
        failAt(
          origin,
          new SieveError(
            'duplicate-key',
            `This path has "${key}", and so has the root or a tag of its description. Keep one of them.`,
          ),
        );
    }
  }

  private withSchemes(requirement: JsonObject, { file }: Spot): JsonObject {
    const { root, source } = this.spots;
    const type = source.root.type.fields.get('components')!.fields.get('securitySchemes')!.entries!;
    const declared = ({ file, value }: Pick<Spot, 'file' | 'value'>, name: string): Spot | undefined => {
      const keys = SCHEMES.find((section) => valueAt(value, [...section, name]) !== undefined);
      return keys && childOf({ file, keys, value: valueAt(value, keys) }, name);
    };
    const nameFor = (name: string): string => {
      const theirs = declared({ file, value: file.value }, name);
      return !theirs || valueText(theirs.value) === valueText(declared(root, name)?.value)
        ? name
        : this.homes.homeFor(theirs, type)!.at(-1)!;
    };
    return Object.fromEntries(Object.entries(requirement).map(([name, scopes]) => [nameFor(name), scopes]));
  }
}

function tagsNamed({ tags }: JsonObject, name: unknown): JsonObject[] {
  return asList(tags)
    .filter(isObject)
    .filter((tag) => tag.name === name);
}

/** A copy of an extension, with a value under some keys. Without keys, the value is the extension. */
function withField(extension: unknown, [key, ...rest]: readonly string[], value: unknown): unknown {
  if (key === undefined) return value;
  return { ...(isObject(extension) && extension), [key]: withField(valueAt(extension, [key]), rest, value) };
}
