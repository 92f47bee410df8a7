// For one mark with `within`: the operations that it picks, and all that lies on the way from those to a target.
//
// 1. Follow the uses of those operations.
// 2. Find the units that hold a target.
// 3. Add the units that would lose something with a target: the other members of a property's `allOf` or union that name
//    it, and the shared examples beside a schema.
// 4. Go back along the uses.
import type { Warning } from '../../errors.js';
import type { DocumentIndex } from '../../openapi/document-index.js';
import { append, asList } from '../../openapi/json.js';
import { withBases } from '../../openapi/json-schema/applicators.js';
import type { Operation } from '../../openapi/operations.js';
import { eachPlace, withAncestors, type Place } from '../../openapi/place.js';
import { closure, isProperty, propertiesIn, requiredBy } from '../../openapi/schemas.js';
import { Marks } from '../../rules/marks.js';
import { SelectorList, type Unmatched } from '../../rules/selectors.js';
import type { Mark, Rules } from '../../rules/types.js';
import { warning } from '../warning.js';
import type { Units } from './units.js';

export interface MarkWays {
  /** Its index in `mark`. */
  readonly position: number;
  readonly suffix: string | undefined;
  readonly operations: ReadonlySet<Operation>;
  /** The units that hold a target, or lead to one. */
  readonly onTheWay: ReadonlySet<Place>;
  readonly warnings: readonly Warning[];
}

export function waysOf(index: DocumentIndex, units: Units, rules: Rules, mark: Mark, position: number): MarkWays {
  const { routes } = index.operations;
  const selectors = new SelectorList(asList(mark.within), index.tags.has, true);
  const operations = routes.flatMap((route) => route.operations).filter((operation) => selectors.matches(operation));
  const marks = new Marks({ ...rules, mark: [{ ...mark, within: undefined, suffix: undefined }] }, index, true);

  const users = new Map<Place, Place[]>();
  const starts = operations.flatMap((operation) => [operation.place, ...units.pathParametersOf(operation)]);
  const reached = closure(starts, (unit) => {
    const used = units.usesOf(unit).map((use) => use.unit);
    for (const one of used) append(users, one, unit);
    return used;
  });
  const { holders, parts, names } = targetsIn(index, marks, reached);
  const leadingTo = (found: Iterable<Place>): Set<Place> => closure(found, (unit) => users.get(unit) ?? []);
  const direct = leadingTo([...holders, ...sharingProperties(units, reached, holders, names)]);
  const onTheWay = leadingTo([...direct, ...examplesBeside(units, direct, parts)]);

  const idle =
    (rule: string, where: string) =>
    ({ text, name }: Unmatched): Warning =>
      warning('unmatched-selector', undefined, `${rule} ${text} matches nothing${where}.`, name);
  const warnings = [
    ...selectors.unmatched(routes).map(idle('mark within', '')),
    ...(operations.length > 0 ? marks.unmatched(routes).map(idle('mark', ' in the operations of its within')) : []),
  ];
  return { position, suffix: mark.suffix, operations: new Set(operations), onTheWay, warnings };
}

/** Step 2. Gives the targets, their units, and the names of those that are properties. */
function targetsIn(
  index: DocumentIndex,
  marks: Marks,
  reached: Iterable<Place>,
): { holders: Set<Place>; parts: Place[]; names: Set<string> } {
  const [holders, names] = [new Set<Place>(), new Set<string>()];
  const parts: Place[] = [];
  for (const unit of reached) {
    const note = (part: Place): void => {
      holders.add(unit);
      parts.push(part);
      if (isProperty(part)) names.add(String(part.key));
    };
    eachPlace(unit, (part) => marks.touch(part) && note(part));
    const fits = unit.type.name === 'schema' ? marks.namesUnder([unit]) : undefined;
    for (const base of fits ? withBases(index.source, [unit]) : []) {
      for (const property of base.keywordEntries('properties'))
        if (fits?.(String(property.key)) && marks.forInherited(unit, property).length > 0) note(property);
    }
  }
  return { holders, parts, names };
}

/** Step 3. A property that one member of a group hides is hidden in all. */
function sharingProperties(
  units: Units,
  reached: Iterable<Place>,
  holders: ReadonlySet<Place>,
  names: ReadonlySet<string>,
): Place[] {
  const [members, owners] = [new Map<Place, Place[]>(), new Map<Place, Place[]>()];
  for (const unit of names.size > 0 ? reached : []) {
    for (const use of units.usesOf(unit)) {
      if (!use.isMember) continue;
      append(members, unit, use.unit);
      append(owners, use.unit, unit);
    }
  }
  const groups = closure(
    closure(holders, (unit) => owners.get(unit) ?? []),
    (unit) => members.get(unit) ?? [],
  );
  return [...groups].filter((unit) => {
    let isNamed = false;
    eachPlace(
      unit,
      (part) => (isNamed ||= [...Object.keys(propertiesIn(part)), ...requiredBy(part)].some((name) => names.has(name))),
    );
    return isNamed;
  });
}

/** Step 3. A shared example loses what any of its schemas hides. */
function examplesBeside(units: Units, onTheWay: ReadonlySet<Place>, targets: readonly Place[]): Place[] {
  const uses = [...onTheWay].flatMap((unit) => units.usesOf(unit));
  const changed = withAncestors([...targets, ...uses.filter(({ unit }) => onTheWay.has(unit)).map(({ via }) => via)]);
  // The reference stands in the `examples` of a media type, a parameter or a header.
  const examples = uses.filter(
    ({ via, unit }) => unit.type.name === 'example' && changed.has(via.parent?.parent ?? via),
  );
  return [
    ...closure(
      examples.map(({ unit }) => unit),
      (example) => units.usesOf(example).map(({ unit }) => unit),
    ),
  ];
}
