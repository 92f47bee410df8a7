// `mark` may name a property by a schema that only inherits it: `Admin.name`, where `User` declares `name`.
import { append } from '../../../openapi/json.js';
import { basesOf } from '../../../openapi/json-schema/applicators.js';
import type { SchemaGroup } from '../../../openapi/json-schema/schema-group.js';
import type { Place } from '../../../openapi/place.js';
import { closure, propertiesIn, propertyOf } from '../../../openapi/schemas.js';
import type { Reason } from '../../../rules/judge.js';
import type { Subject } from '../../subject.js';
import type { Verdicts } from '../verdicts.js';

export interface InheritedMark {
  readonly declaration: Place;
  /** The component by which the mark names it. */
  readonly child: Place;
  readonly reason: Reason;
}

/** @param group It has no hidden member. */
export function inheritedMarks({ index, rulebook }: Subject, verdicts: Verdicts, group: SchemaGroup): InheritedMark[] {
  const { judge } = rulebook;
  if (!judge.marks.has('properties') || group.always.size < 2) return [];
  const mayBeMarked = judge.marks.namesUnder([...group.always].filter(({ isComponent }) => isComponent));
  if (!mayBeMarked) return [];
  const children = new Map<Place, Place[]>();
  for (const member of group.always)
    for (const base of basesOf(index.source, member)) if (group.always.has(base)) append(children, base, member);
  const childrenOf = (base: Place): Place[] => children.get(base) ?? [];

  const found: InheritedMark[] = [];
  for (const base of children.keys()) {
    const names = Object.keys(propertiesIn(base)).filter(mayBeMarked);
    const declarations = names.flatMap((name) => propertyOf(base, name) ?? []);
    const shown = declarations.filter((declaration) => !verdicts.hidden(declaration));
    if (shown.length === 0) continue;
    for (const child of closure(childrenOf(base), childrenOf)) {
      if (!child.isComponent) continue;
      for (const declaration of shown) {
        const reason = judge.check(judge.marks.forInherited(child, declaration), declaration);
        if (reason) found.push({ declaration, child, reason });
      }
    }
  }
  return found;
}
