import { isObject } from '../openapi/json.js';
import type { Place } from '../openapi/place.js';
import { branchesOf, discriminatorName, UNIONS } from '../openapi/schemas.js';
import { because, type Reason } from '../rules/judge.js';
import type { Description, Doubt } from './description.js';
import { fitOf } from './fit.js';
import type { Pass } from './pass.js';
import type { Subtypes } from './subtypes.js';

/** Picks the members of a schema's unions, or the subtype of its discriminator, that a value belongs to. */
export function choose({ source, visibility }: Pass, subtypes: Subtypes, schema: Place, value: unknown): Description {
  const name = discriminatorName(schema);
  const tag = name !== undefined && isObject(value) ? value[name] : undefined;
  const named = typeof tag === 'string' ? subtypes.select(schema, tag) : undefined;
  const doubts: Doubt[] = [];
  const doubt = (other: Place): unknown => doubts.push({ schema: other, reason: visibility.asCause(other) });
  if (named) {
    for (const member of branchesOf(schema).flat()) doubt(member);
    const barred = subtypes.memberVerdicts(schema).get(named);
    return { schemas: [named], doubts, hidden: visibility.asCause(named) ?? (barred && because(barred, named)) };
  }
  if (name !== undefined) for (const subtype of subtypes.subtypesOf(schema)) doubt(subtype);

  const schemas: Place[] = [];
  let hidden: Reason | undefined;
  for (const keyword of UNIONS) {
    if (schema.fields[keyword] === undefined) continue;
    const members = schema.entries(keyword).map((member) => ({ member, fit: fitOf(source, member, value) }));
    const shown = members.filter(({ member }) => !visibility.hidden(member));
    const fitting = shown.filter(({ fit }) => fit > 0);
    // The value is one of a hidden member when only that fits it, or only that knows any of its keys.
    const bar = Math.max(0, ...fitting.map(({ fit }) => (fit > 1 ? Infinity : fit)));
    const owner = members.find(({ member, fit }) => fit > bar && visibility.hidden(member));
    hidden ??= owner && visibility.asCause(owner.member);
    const chosen = fitting.length > 0 ? fitting : shown;
    for (const one of members) (chosen.includes(one) ? (member: Place) => schemas.push(member) : doubt)(one.member);
  }
  return { schemas, doubts, hidden };
}
