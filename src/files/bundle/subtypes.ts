// The subtypes of a discriminator are found by name and through `allOf`, so no `$ref` need lead to them.
import { DocumentIndex } from '../../openapi/document-index.js';
import { implicitName } from '../../openapi/inheritance.js';
import { asList, isObject, remember, setOwn, valueAt, type JsonObject } from '../../openapi/json.js';
import { keyIn } from '../../openapi/json-schema/keywords.js';
import { noteOn } from '../../openapi/notes.js';
import { eachPlace } from '../../openapi/place.js';
import { toFragment } from '../../openapi/pointer.js';
import { closure } from '../../openapi/schemas.js';
import { BASES, hasTraits } from '../../openapi/traits.js';
import type { File, Spot } from './file-set.js';
import { childOf, idOf, type Spots } from './references.js';

const SECTIONS = [['components', 'schemas'], ['definitions'], ['$defs'], []];

/** Where a file keeps schemas by name: in a section, or else at its top. */
export function sectionOf(file: File): Spot | undefined {
  const keys = SECTIONS.find((section) => isObject(valueAt(file.value, section)));
  return keys && { file, keys, value: valueAt(file.value, keys) };
}

/** The schemas in a file that are built on one with a discriminator which is in the bundle. */
export function subtypesIn(spots: Spots, file: File, isBundled: (spot: Spot) => boolean): Spot[] {
  const known = new Map<string, Spot>();
  const once = (spot: Spot): Spot => remember(known, idOf(spot), () => spot);
  const basesOf = (schema: Spot): Spot[] => {
    const list = childOf(schema, isObject(schema.value) ? keyIn(schema.value, 'allOf') : '');
    const members = Array.isArray(list.value) ? list.value.map((_, i) => childOf(list, String(i))) : [];
    return [...members, ...asList(spots.knownTarget(schema))].map(once);
  };
  const hasDiscriminator = ({ value }: Spot): boolean => isObject(value) && value.discriminator !== undefined;
  const isParent = (base: Spot): boolean => isBundled(base) && [...closure([base], basesOf)].some(hasDiscriminator);
  const section = sectionOf(file);
  const schemas = Object.keys(section?.value ?? {}).map((name) => childOf(section!, name));
  return schemas.filter(
    (schema) =>
      hasTraits(schema.value, BASES) && !isBundled(schema) && [...closure(basesOf(schema), basesOf)].some(isParent),
  );
}

/** A subtype that had to take another name is still chosen by its own, so that goes into the mapping. */
export function mapRenamedSubtypes(document: JsonObject): void {
  const { source, inheritance } = new DocumentIndex(document);
  eachPlace(source.root, (parent) => {
    const { discriminator } = parent.fields;
    if (parent.type.name !== 'schema' || !discriminator) return;
    const mapped = new Set(inheritance.mapped(parent).map(({ target }) => target));
    for (const subtype of new Set([...inheritance.membersOf(parent), ...inheritance.subtypesOf(parent)])) {
      const name = noteOn(subtype.fields, 'name');
      if (!name || mapped.has(subtype) || implicitName(subtype) !== subtype.key) continue;
      // Swagger 2.0 has no mapping, and its tools read this instead.
      if (!isObject(discriminator)) subtype.fields['x-discriminator-value'] = name;
      else if (!Object.hasOwn((discriminator.mapping ??= {}) as object, name))
        setOwn(discriminator.mapping as JsonObject, name, toFragment(subtype.keys));
    }
  });
}
