// A stub accepts more than its schema did, and so does every schema that leads to it. Nearly all keywords then accept
// more too. These would refuse a value that was valid: `oneOf`, `not`, `if`, `maxContains`, and the two `unevaluated`.
import type { DocumentIndex } from '../../../openapi/document-index.js';
import { append, asList, valueText } from '../../../openapi/json.js';
import { listingsOf, withBases } from '../../../openapi/json-schema/applicators.js';
import { keyIn, roleOf } from '../../../openapi/json-schema/keywords.js';
import type { Place } from '../../../openapi/place.js';
import { closure, listedBy, requiredBy, schemaOf } from '../../../openapi/schemas.js';
import { BRANCHES, CHILDREN, PROPERTIES } from '../../../openapi/traits.js';
import type { Key } from '../../../openapi/pointer.js';
import type { Rewrite } from '../../rewrite.js';
import { componentOf, type Use } from '../../uses.js';

const TYPES = ['object', 'array', 'string', 'number', 'boolean', 'null'];

/** By each list of members that has moved, or has gone with its keyword, its new keys. */
export type Moves = Map<Place, Key[] | undefined>;

/** @param uses All in what stays whole. */
export function loosenUsers(
  index: DocumentIndex,
  uses: readonly Use[],
  isStub: (part: Place) => boolean,
  rewrite: Rewrite,
): Moves {
  const references = uses.filter(({ via, key }) => key !== undefined && via.type.name === 'schema');
  const referrers = new Map<Place, Place[]>();
  for (const { via, target } of references) append(referrers, target, via);
  const starts = references.filter(({ target }) => isStub(componentOf(target))).map(({ via }) => via);
  const usersOf = (passes: (part: Place) => boolean): Set<Place> =>
    closure(starts, (part) => {
      const holder = schemaOf(part);
      const isSubschema = !part.isComponent && holder.type.name === 'schema' && passes(part);
      return [...(referrers.get(part) ?? []), ...(isSubschema ? [holder] : [])];
    });
  const loosened = usersOf(() => true);
  const builtOnStub = usersOf(describesSameValue);

  const moves: Moves = new Map();
  const remove = (part: Place | undefined): void => {
    if (part) rewrite.remove(part.keys);
    if (part) moves.set(part, undefined);
  };
  for (const schema of loosened) {
    const isLoosened = (part: Place | undefined): boolean => !!part && loosened.has(part);
    if (isLoosened(schema.keyword('not'))) remove(schema.keyword('not'));
    if (isLoosened(schema.keyword('if')))
      for (const name of ['if', 'then', 'else'] as const) remove(schema.keyword(name));
    if (isLoosened(schema.keyword('contains'))) remove(schema.child('maxContains'));
    if (builtOnStub.has(schema) || isLoosened(schema.keyword('if')))
      for (const name of ['unevaluatedProperties', 'unevaluatedItems'] as const) remove(schema.keyword(name));

    const members = schema.keywordEntries('oneOf');
    const hasStubMember = [...members, ...schema.keywordEntries('anyOf')].some((member) =>
      index.source.chain(member).some(isStub),
    );
    // A stub has no property for a discriminator to read.
    if (hasStubMember) remove(schema.child('discriminator'));
    const union = schema.keyword('oneOf');
    if (
      union &&
      members.some(isLoosened) &&
      !new Members(index, members, loosened, isStub).areApart(!hasStubMember && !!schema.fields.discriminator)
    )
      moves.set(union, toAnyOf(schema, union, rewrite));
  }
  return moves;
}

function describesSameValue({ key, parent }: Place): boolean {
  const role = roleOf(parent?.type.name === 'schema' ? key : parent?.key);
  return role === 'base' || role === 'union' || role === 'conditional';
}

/** Beside an `anyOf`, it goes into a further member of `allOf`. */
function toAnyOf(schema: Place, union: Place, rewrite: Rewrite): Key[] {
  if (!schema.keyword('anyOf')) {
    rewrite.rename(union.keys, 'anyOf');
    return [...schema.keys, 'anyOf'];
  }
  const bases = [...schema.keys, keyIn(schema.fields, 'allOf')];
  const keys = [...bases, schema.keywordEntries('allOf').length, 'anyOf'];
  if (!schema.keyword('allOf')) rewrite.set(bases, []);
  rewrite.move(union, keys);
  return keys;
}

/** The members of a `oneOf`, as they are once the stubs are made. */
class Members {
  /** Of each member, the schemas that still hold for all its values. */
  private readonly parts: Place[][];

  constructor(
    private readonly index: DocumentIndex,
    members: readonly Place[],
    private readonly loosened: ReadonlySet<Place>,
    private readonly isStub: (part: Place) => boolean,
  ) {
    this.parts = members.map((member) => withBases(index.source, [member]));
  }

  /** Whether a value that matched one member still matches no other. */
  areApart(hasDiscriminator: boolean): boolean {
    return TYPES.every((type) => {
      const rivals = this.parts.filter((parts) => parts.every((part) => allows(part, type)));
      const isChanged = rivals.some(([member]) => member && this.loosened.has(member));
      if (rivals.length < 2 || !isChanged) return true;
      // A scalar has no properties or items, so only a stub in the member's own place can let more of those pass.
      if (type !== 'object' && type !== 'array')
        return !rivals.flat().some((part) => this.isStub(part) || (part.has(BRANCHES) && this.loosened.has(part)));
      if (rivals.flat().some(this.isStub)) return false;
      return (type === 'object' && this.haveTag(rivals)) || (hasDiscriminator && this.differOnlyInWholeParts(rivals));
    });
  }

  /** Whether all require a property for which each lists other values. */
  private haveTag(rivals: readonly Place[][]): boolean {
    const required = rivals.map((parts) => new Set(parts.flatMap(requiredBy)));
    return [...(required[0] ?? [])].some((name) => {
      const lists = rivals.map(
        (parts) =>
          listingsOf(this.index.source, parts, name)
            .map(({ fields }) => listedBy(fields) ?? [])
            .sort((a, b) => a.length - b.length)[0],
      );
      const values = lists.flatMap((list) => list?.map(valueText) ?? []);
      return (
        required.every((names) => names.has(name)) &&
        !lists.includes(undefined) &&
        new Set(values).size === values.length
      );
    });
  }

  /** Whether the members that declare a loosened property all declare it alike, and nothing else of them is loosened. */
  private differOnlyInWholeParts(rivals: readonly Place[][]): boolean {
    const parts = [...new Set(rivals.flat())];
    if (parts.some((part) => part.has((CHILDREN & ~PROPERTIES) | BRANCHES) && this.loosened.has(part))) return false;
    const declarations = new Map<Key, Place[]>();
    for (const property of parts.flatMap((part) => part.keywordEntries('properties')))
      append(declarations, property.key, property);
    return [...declarations.values()].every(
      (all) =>
        !all.some((one) => this.loosened.has(one)) ||
        new Set(all.map((one) => this.index.source.deref(one).value).map(valueText)).size === 1,
    );
  }
}

function allows({ fields }: Place, type: string): boolean {
  const types = asList(fields.type).map((one) => (one === 'integer' ? 'number' : one));
  return types.length === 0 || types.includes(type) || (type === 'null' && fields.nullable === true);
}
