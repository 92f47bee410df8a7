// Reads values and schemas of the input as the edits leave them, before the output is built.
import type { DocumentIndex } from '../../openapi/document-index.js';
import { asList, isCollection, isNumber, isObject, remember, valueText } from '../../openapi/json.js';
import { basesOf } from '../../openapi/json-schema/applicators.js';
import type { KeywordName } from '../../openapi/json-schema/keyword-table.js';
import type { SchemaSets } from '../../openapi/json-schema/resolver.js';
import type { Place } from '../../openapi/place.js';
import { closure, ownerOf, requiredBy } from '../../openapi/schemas.js';
import { BASES, REFERENCE } from '../../openapi/traits.js';
import type { Plan } from './edits.js';

export class EditedParts {
  /** They leave out what the edits remove. */
  readonly sets: SchemaSets;
  private readonly required = new Map<Place, Set<string>>();
  private readonly bases = new Map<Place, readonly Place[]>();

  /** @param plan Without it, the input counts as it is written. */
  constructor(
    private readonly index: DocumentIndex,
    private readonly plan?: Plan,
  ) {
    this.sets = (plan ? index.newResolver((part) => plan.isRemoved(part)) : index.resolver).always;
  }

  /** Whether a key of some data stays. One that goes has a place. */
  keepsKey(data: Place, key: string): boolean {
    const place = data.known(key);
    return !place || this.stays(place);
  }

  isRenamed(place: Place): boolean {
    return this.plan?.at(place)?.key !== undefined;
  }

  /** The values in a schema's `enum`, or its `const`. */
  listedIn(schema: Place): readonly Place[] {
    const list = this.keyword(schema, 'enum');
    return list ? this.childrenOf(list) : asList(this.keyword(schema, 'const'));
  }

  /** The names that are left in a schema's `required`. */
  requiredBy(schema: Place): ReadonlySet<string> {
    return remember(this.required, schema, () => {
      const list = schema.keyword('required');
      if (!list || !this.plan?.at(list)) return new Set(requiredBy(schema));
      return new Set(this.childrenOf(list).map(({ value }) => valueText(value)));
    });
  }

  isOneWay(schema: Place, name: string): boolean {
    return this.index.shapeOf(ownerOf(schema)).isOneWay(name);
  }

  /** A schema, and all that it is still built on. */
  withBases(schema: Place): readonly Place[] {
    if (!schema.has(REFERENCE | BASES)) return [schema];
    return remember(this.bases, schema, () => [...closure([schema], this.keptBasesOf)]);
  }

  private readonly keptBasesOf = (schema: Place): Place[] => {
    const isReplaced = isObject(this.plan?.at(schema)?.constant);
    return isReplaced ? [] : basesOf(this.index.source, schema).filter(this.stays);
  };

  /** Equal values have the same text. */
  readonly textOf = (data: Place): string => {
    const value = this.valueOf(data);
    if (!isCollection(value)) return `${isNumber(value) ? 'number' : typeof value} ${valueText(value)}`;
    const isList = Array.isArray(value);
    const entries = this.childrenOf(data).map((child) => JSON.stringify(isList ? '' : child.key) + this.textOf(child));
    return isList ? `[${entries.join()}]` : `{${entries.sort().join()}}`;
  };

  readonly stays = (place: Place): boolean => !this.plan?.isRemoved(place);

  valueOf(place: Place): unknown {
    const constant = this.plan?.at(place)?.constant;
    return constant === undefined ? place.value : constant;
  }

  childrenOf(place: Place): readonly Place[] {
    return this.plan?.at(place) ? place.children().filter(this.stays) : place.children();
  }

  keyword(schema: Place, name: KeywordName): Place | undefined {
    const place = schema.keyword(name);
    return place && this.stays(place) ? place : undefined;
  }
}
