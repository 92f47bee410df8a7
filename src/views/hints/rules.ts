// Hints about rules that do less than their author may think. Making them do more would show more, so we only say so.
import type { Warning } from '../../errors.js';
import type { DocumentIndex } from '../../openapi/document-index.js';
import { isObject } from '../../openapi/json.js';
import { operationLabel } from '../../openapi/operations.js';
import { eachPlace } from '../../openapi/place.js';
import { SelectorList } from '../../rules/selectors.js';
import type { Rules, When } from '../../rules/types.js';
import { Condition } from '../../rules/when.js';
import { hints, type Hint } from './hint.js';

export function ruleHints(index: DocumentIndex, rules: Rules, warnings: readonly Warning[]): Hint[] {
  return [
    ...hints('operation-id-as-tag', operationIdsAsTags(index, warnings)),
    ...hints('trailing-slash', trailingSlashes(index, rules)),
    ...hints('idle-value', idleValues(index, rules)),
  ];
}

function operationIdsAsTags({ operations }: DocumentIndex, warnings: readonly Warning[]): string[] {
  const isMask = ({ code, message }: Warning): boolean =>
    code === 'unmatched-selector' && /^(include|exclude|allow|mark operations) "/.test(message);
  const masks = warnings.filter(isMask).map(({ name }) => name?.toLowerCase());
  const meant =
    masks.length > 0
      ? operations.all.filter(({ operationId }) => masks.includes(operationId?.toLowerCase() ?? ''))
      : [];
  return meant.map(
    ({ operationId }) => `A mask without a dot names a tag. For the operationId, write '*.${operationId}'.`,
  );
}

function trailingSlashes({ operations, tags }: DocumentIndex, { include, viewer }: Rules): string[] {
  return Object.entries({ include, allow: viewer?.allow }).flatMap(([rule, selectors]) => {
    if (!selectors) return [];
    const [exact, lenient] = [new SelectorList(selectors, tags.has), new SelectorList(selectors, tags.has, true)];
    const candidates = operations.routes.filter(({ path }) => path.endsWith('/')).flatMap((route) => route.operations);
    const [first, ...others] = candidates.filter(
      (operation) => lenient.matches(operation) && !exact.matches(operation),
    );
    const more = others.length > 0 ? ` and ${others.length} more` : '';
    return first
      ? `${rule} leaves out ${operationLabel(first)}${more}, for the slash at the end. Add a mask that ends in "/".`
      : [];
  });
}

/** A list in `when` is often a whole vocabulary, of which the description uses a part. So this is no warning. */
function idleValues({ source }: DocumentIndex, { mark = [], keep = [] }: Rules): string[] {
  const whens = [...mark, ...keep].flatMap((entry) => (typeof entry === 'object' && entry.when ? [entry.when] : []));
  const tests = whens.flatMap((when) => {
    const whole = new Condition(when, '');
    return singleValuesOf(when).map(({ value, single }) => ({
      value,
      whole,
      single: new Condition(single as When, ''),
    }));
  });
  if (tests.length === 0) return [];
  eachPlace(source.root, ({ fields }) => {
    for (const { whole, single } of tests) if (whole.holds(fields)) single.holds(fields);
  });
  const idle = tests.filter(({ whole, single }) => single.isUnmatched && !whole.isUnmatched);
  return idle.map(({ value, whole }) => `In ${whole.text}, ${JSON.stringify(value)} matches nothing.`);
}

/** For each entry of each list in a condition, the condition with only that entry in the list. */
function singleValuesOf(wanted: unknown): { value: unknown; single: unknown }[] {
  if (Array.isArray(wanted)) return wanted.length > 1 ? wanted.map((value) => ({ value, single: value })) : [];
  if (!isObject(wanted)) return [];
  return Object.entries(wanted).flatMap(([key, inner]) =>
    singleValuesOf(inner).map(({ value, single }) => ({ value, single: { ...wanted, [key]: single } })),
  );
}
