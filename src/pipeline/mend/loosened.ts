// Which members of unions accept values that they refused before filtering.
import { append } from '../../openapi/json.js';
import type { Place } from '../../openapi/place.js';
import { basesOf, branchesOf, closure, isProperty } from '../../openapi/schemas.js';
import type { Source } from '../../openapi/source.js';
import type { Loss } from '../terms.js';
import type { Edits } from './edits.js';

/** The keywords whose removal, whole or in part, makes a schema accept more. */
const CONSTRAINTS = new Set<unknown>([
  'required',
  'allOf',
  'not',
  'if',
  'then',
  'else',
  'const',
  'dependentRequired',
  'dependentSchemas',
  'dependencies',
  'additionalProperties',
  'patternProperties',
  'prefixItems',
  'contains',
  'propertyNames',
  'minProperties',
]);

export class Loosened {
  /** For each schema, a loss at or under it that lets more through whatever the other members are. */
  private readonly always = new Map<Place, Loss>();
  /** The same for the loss of any property, which matters where another member has that name. */
  private readonly byProperty = new Map<Place, Loss>();

  constructor(
    private readonly source: Source,
    private readonly edits: Edits,
    members: readonly Place[],
  ) {
    const above = new Map<Place, Place[]>();
    closure(members, (part) => {
      const inner = [...this.sameValue(part), ...this.inner(part)];
      for (const one of inner) append(above, one, part);
      return inner;
    });
    for (const loss of members.length > 0 ? edits.losses : []) {
      const keyword = loss.place.closest(({ parent }) => parent?.type.name === 'schema');
      if (keyword && CONSTRAINTS.has(keyword.key)) this.always.set(keyword.parent!, loss);
      else if (keyword && isProperty(loss.place)) this.byProperty.set(keyword.parent!, loss);
    }
    for (const losses of [this.always, this.byProperty]) {
      for (const [part, loss] of losses)
        for (const outer of above.get(part) ?? []) if (!losses.has(outer)) losses.set(outer, loss);
    }
  }

  /** A loss that may let one of these members take another's value. */
  among(members: readonly Place[]): Loss | undefined {
    const certain = members.map((member) => this.always.get(member)).find(Boolean);
    const changed = members.filter((member) => this.byProperty.has(member));
    if (certain || changed.length === 0) return certain;
    const partsOf = new Map(members.map((member) => [member, [...closure([member], (part) => this.sameValue(part))]]));
    const definitions = new Map<unknown, Set<Place>>();
    for (const inner of [...partsOf.values()].flat().flatMap((part) => this.inner(part)))
      definitions.set(inner.key, (definitions.get(inner.key) ?? new Set()).add(inner));
    for (const part of changed.flatMap((member) => partsOf.get(member)!)) {
      // What lies under a name tells members apart only if another has its own definition of that name.
      for (const inner of [...part.entries('properties'), ...this.inner(part)]) {
        const rivals = (definitions.get(inner.key)?.size ?? 0) > (this.edits.isRemoved(inner) ? 0 : 1);
        const loss = this.byProperty.get(this.edits.isRemoved(inner) ? part : inner);
        if (rivals && loss) return loss;
      }
    }
    return undefined;
  }

  private sameValue(part: Place): Place[] {
    return [...basesOf(this.source, part), ...branchesOf(part).flat()].filter((one) => !this.edits.isRemoved(one));
  }

  private inner(part: Place): Place[] {
    const rest = ['items', 'additionalProperties'].flatMap(
      (key) => (typeof part.fields[key] === 'object' && part.child(key)) || [],
    );
    return [...part.entries('properties'), ...part.entries('prefixItems'), ...rest].filter(
      (one) => !this.edits.isRemoved(one),
    );
  }
}
