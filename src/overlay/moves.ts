// A move is no removal. What an action takes out of one place may still hold for the same value, or the same operation,
// from another. Then there is nothing to follow up.
import { isObject } from '../openapi/json.js';
import { basesOf, branchesOf, withBases } from '../openapi/json-schema/applicators.js';
import { roleOf } from '../openapi/json-schema/keywords.js';
import { parameterKey, pathItemOf } from '../openapi/operations.js';
import type { Place } from '../openapi/place.js';
import { closure, declares, schemaOf } from '../openapi/schemas.js';
import type { Source } from '../openapi/source.js';

/** Its places are those of the document as the overlays have left it. */
export class Moves {
  constructor(private readonly source: Source) {}

  /** Whether the values of a schema still have a property: from a base, a branch, or each child that is built on it. */
  hasProperty(schema: Place, name: string): boolean {
    const { source } = this;
    const whole = outermost(schema);
    if (this.declaresAnywhere(whole, name) || this.isDeclaredAround(whole, name)) return true;
    const users = whole.isComponent ? source.referrersOf(whole) : [];
    return users.length > 0 && users.every((user) => this.declaresAnywhere(outermost(user), name));
  }

  /** Whether an operation still has a parameter or a server that has left its list, from a level above. */
  hasEntry(list: Place, lost: unknown): boolean {
    const { source } = this;
    const { key, parent: holder } = list;
    if (!holder || !isObject(lost) || (key !== 'parameters' && key !== 'servers')) return false;
    const entry = list.copy([lost]).enter(0, lost);
    const identityOf = (part: Place): unknown => (key === 'servers' ? part.fields.url : parameterKey(source, part));
    const hasIt = (level: Place): boolean =>
      level.entries(key).some((other) => identityOf(other) === identityOf(entry));
    const operations = holder.children().filter(({ type }) => type.name === 'operation');
    const above = [holder, pathItemOf(holder), ...(key === 'servers' ? [source.root] : [])];
    return above.some(hasIt) || (operations.length > 0 && operations.every(hasIt));
  }

  /** For a branch of a union: whether the schema that has the union declares it for all branches. */
  private isDeclaredAround(branch: Place, name: string): boolean {
    if (!branch.parent || roleOf(branch.parent.key) !== 'union') return false;
    const owner = outermost(schemaOf(branch));
    return withBases(this.source, [owner]).some((base) => declares(base, name)) || this.isDeclaredAround(owner, name);
  }

  private declaresAnywhere(schema: Place, name: string): boolean {
    const group = closure([schema], (member) => [...basesOf(this.source, member), ...branchesOf(member)]);
    return [...group].some((member) => declares(member, name));
  }
}

/** The schema that an inline member of an `allOf` is a piece of. A branch has values of its own. */
function outermost(schema: Place): Place {
  return schema.parent && roleOf(schema.parent.key) === 'base' ? outermost(schemaOf(schema)) : schema;
}
