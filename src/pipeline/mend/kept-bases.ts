import { isObject } from '../../openapi/json.js';
import { basesOf } from '../../openapi/json-schema/applicators.js';
import type { Place } from '../../openapi/place.js';
import { closure } from '../../openapi/schemas.js';
import type { Source } from '../../openapi/source.js';
import type { Plan } from './edits.js';

/** A schema, and all that it is still built on once the edits are made. */
export function withKeptBases(source: Source, schema: Place, plan: Plan | undefined): Place[] {
  const keptBases = (part: Place): Place[] => {
    const isReplaced = isObject(plan?.at(part)?.constant);
    return isReplaced ? [] : basesOf(source, part).filter((base) => !plan?.isRemoved(base));
  };
  return [...closure([schema], keptBases)];
}
