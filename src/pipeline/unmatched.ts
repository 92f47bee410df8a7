// Warnings about the rules themselves: a mask that matches nothing is most likely a typo.
import { eachPlace } from '../openapi/place.js';
import { basesOf, closure } from '../openapi/schemas.js';
import { tagName } from '../rules/access.js';
import type { Pass } from './pass.js';
import type { Roots } from './sweep.js';

export function warnOfUnmatched(pass: Pass, roots: Roots): void {
  const { report, selection, judge, routes, source } = pass;
  const warn = (rule: string, mask: string): void =>
    report.warn('unmatched-selector', undefined, `${rule} ${mask} matches nothing.`);
  for (const [rule, list] of Object.entries(selection.lists)) {
    for (const selector of list?.unmatched() ?? []) warn(rule, JSON.stringify(selector));
  }
  if (roots.unmatched().length > 0) source.root.entries('tags').map(tagName).forEach(roots.hasTag);
  for (const mask of roots.unmatched()) warn('keep', JSON.stringify(mask));
  if (judge.marks.unmatched().length > 0) tryMarksEverywhere(pass);
  for (const mask of judge.marks.unmatched()) warn('mark', mask);
  if (routes.every(({ layers, operations }) => operations.length === 0 || selection.hidden(layers[0]))) {
    report.warn('no-operations', undefined, 'The result has no operation.');
  }
}

/** A mark on a part that this reader never reaches is no typo, so the rest of the input gets its turn. */
function tryMarksEverywhere({ judge: { marks }, routes, source }: Pass): void {
  for (const operation of routes.flatMap(({ operations }) => operations)) {
    marks.forOperation(operation);
    for (const tag of operation.tags) marks.forTag(tag);
  }
  for (const tag of source.root.entries('tags')) marks.forTag(tagName(tag));
  if (marks.unmatched().length === 0) return;
  eachPlace(source.root, (place) => {
    marks.forPlace(place);
    if (place.type.name === 'content') place.children().forEach((entry) => marks.forPlace(entry));
    if (Array.isArray(place.fields.enum)) for (const value of place.fields.enum) marks.forEnumValue(place, value);
    if (!place.isComponent || !marks.has('properties')) return;
    for (const base of closure(basesOf(source, place), (one) => basesOf(source, one))) {
      for (const { key } of base.entries('properties')) marks.forInherited(place, String(key));
    }
  });
}
