// Which schema components stay whole, and which become stubs. The search goes level by level from the operations.
import type { DocumentIndex } from '../../../openapi/document-index.js';
import { asList, remember } from '../../../openapi/json.js';
import { basesOf, unionsOf } from '../../../openapi/json-schema/applicators.js';
import { roleOf } from '../../../openapi/json-schema/keywords.js';
import type { Place } from '../../../openapi/place.js';
import { isFiller, isProperty, listsValues } from '../../../openapi/schemas.js';
import { APPLICATORS, CHILDREN } from '../../../openapi/traits.js';
import { componentOf, componentsOf, startAt, startsOf, subtypesOf, Ways, type Use } from '../../uses.js';

export interface DepthOptions {
  readonly depth: number;
  readonly keepsSubtypes: boolean;
  isOpaque(schema: Place): boolean;
  /** Whether the rules keep a component although nothing uses it. */
  isKept(component: Place): boolean;
}

export interface Depths {
  /** The components that stay whole, and the other parts that the search came by. */
  readonly whole: ReadonlySet<Place>;
  /** Each with the rule that makes it one. */
  readonly stubs: ReadonlyMap<Place, 'depth' | 'opaque'>;
}

export function findDepths(index: DocumentIndex, { depth, keepsSubtypes, isOpaque, isKept }: DepthOptions): Depths {
  const counts = ({ isSubtype }: Use): boolean => keepsSubtypes || !isSubtype;
  const starts = startsOf(index).map(startAt);
  const used = new Ways(index, counts).search(starts).found;
  const unused = componentsOf(index).filter((component) => !used.has(component));
  const kept = unused.filter((component) => isKept(component) || component.type.name === 'securityScheme');
  // What else no operation leads to is there for a reason that this search does not know.
  const ofKept = new Ways(index, counts).search(kept.map(startAt)).found;
  const roots = [...kept, ...unused.filter((component) => !ofKept.has(component))];

  const scalars = new Map<Place, boolean>();
  const canBeStub = (part: Place): boolean =>
    part.isTopLevel && part.type.name === 'schema' && !isScalar(index, part, scalars);
  const stubs = new Map<Place, 'depth' | 'opaque'>();
  const deeper: Use[] = [];
  const follows = (use: Use): boolean => {
    const target = componentOf(use.target);
    if (!counts(use) || !canBeStub(target)) return counts(use);
    if (isOpaque(target)) stubs.set(target, 'opaque');
    else if (addsDepth(use)) deeper.push(use);
    else return true;
    return false;
  };
  const ways = new Ways(index, follows).search([...starts, ...roots.map(startAt).filter(follows)]);
  for (let level = 1; level < depth && deeper.length > 0; level++) ways.search(deeper.splice(0));

  // A whole parent that is used for itself only beyond the depth keeps the subtypes in its mapping, as stubs.
  const parents = new Set(
    deeper.filter(({ target, isForItself }) => isForItself && ways.found.has(target)).map(({ target }) => target),
  );
  const mapped = [...parents].flatMap((parent) =>
    subtypesOf(index, parent).filter((use) => use.via.type.opaque && counts(use)),
  );
  const beyond = [
    ...[...deeper, ...mapped].map(({ target }) => componentOf(target)),
    ...componentsOf(index).filter(isKept),
  ];
  for (const component of beyond.filter((one) => !canBeStub(one)))
    ways.search([{ ...startAt(component), isForItself: false }]);
  for (const component of [...beyond, ...deeper.map(({ target }) => componentOf(target))])
    if (!ways.found.has(component) && !stubs.has(component)) stubs.set(component, 'depth');
  return { whole: new Set(ways.found.keys()), stubs };
}

/** True for a reference in a schema component that stands under a property, a map's value or an extension. */
function addsDepth({ via, isSubtype }: Use): boolean {
  const component = componentOf(via);
  if (!component.isTopLevel || component.type.name !== 'schema') return false;
  const isStep = (part: Place): boolean =>
    part.depth > component.depth &&
    (isProperty(part) || roleOf(part.key) === 'otherKeys' || (part.type.opaque && !isSubtype));
  return via.closest(isStep) !== undefined;
}

/** True for a schema that only lists values, or allows neither objects nor arrays. A stub of it would be no smaller. */
function isScalar(index: DocumentIndex, schema: Place, known: Map<Place, boolean>): boolean {
  return remember(known, schema, () => {
    known.set(schema, false);
    const types = asList(schema.fields.type);
    if (types.length > 0 && !types.includes('object') && !types.includes('array')) return true;
    if (!schema.has(APPLICATORS)) return listsValues(schema) || types.length === 0;
    if (schema.has(CHILDREN)) return false;
    const members = [...basesOf(index.source, schema), ...unionsOf(schema).flat()];
    return members.length > 0 && members.every((member) => isFiller(member) || isScalar(index, member, known));
  });
}
