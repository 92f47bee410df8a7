// What `within` can copy or mark as a whole: an operation, a parameter of a path, a component, or whatever else a
// reference leads to.
import type { DocumentIndex } from '../../openapi/document-index.js';
import { remember } from '../../openapi/json.js';
import { parameterKey, type Operation } from '../../openapi/operations.js';
import type { Place } from '../../openapi/place.js';
import { PROPERTIES, NAMES, BRANCHES, BASES } from '../../openapi/traits.js';
import { componentOf, subtypesOf, usesIn, type Use } from '../uses.js';

export interface UnitUse extends Use {
  readonly unit: Place;
  /** The target describes a value together with other schemas. */
  readonly isMember: boolean;
}

export class Units {
  private readonly uses = new Map<Place, UnitUse[]>();

  constructor(private readonly index: DocumentIndex) {}

  /** A discriminator and its subtypes are copied together, so those count as used. A link does not use its operation. */
  usesOf(unit: Place): readonly UnitUse[] {
    return remember(this.uses, unit, () =>
      [...usesIn(this.index, unit), ...subtypesOf(this.index, unit).filter(({ isSubtype }) => isSubtype)]
        .filter(({ target: { type } }) => type.name !== 'securityScheme' && type.name !== 'operation')
        .map((use) => ({ ...use, unit: componentOf(use.target), isMember: isMember(use) })),
    );
  }

  /** Those that the operation does not override. */
  pathParametersOf({ place, route }: Operation): Place[] {
    const keyOf = (parameter: Place): string => parameterKey(this.index.source, parameter);
    const own = new Set(place.entries('parameters').map(keyOf));
    return route.layers
      .flatMap((layer) => layer.entries('parameters'))
      .filter((parameter) => !own.has(keyOf(parameter)));
  }
}

function isMember({ via, target, isSubtype }: Use): boolean {
  if (target.type.name !== 'schema') return false;
  return (
    !!isSubtype ||
    via.isComponent ||
    via.parent?.type.name === 'members' ||
    via.has(PROPERTIES | NAMES | BASES | BRANCHES)
  );
}
