// Hints about rules that do less than their author may think. Making them do more would show more, so we only say so.
import type { Warning } from '../../errors.js';
import type { DocumentIndex } from '../../openapi/document-index.js';
import { asList, isObject } from '../../openapi/json.js';
import { operationLabel, type Route } from '../../openapi/operations.js';
import { eachPlace } from '../../openapi/place.js';
import type { View } from '../../pipeline/run.js';
import { TARGETS } from '../../rules/mark-entries.js';
import { isLiteral } from '../../rules/masks.js';
import { SelectorList } from '../../rules/selectors.js';
import type { Rules, When } from '../../rules/types.js';
import { Condition } from '../../rules/when.js';
import { someOf } from '../../wording.js';
import { hints, type Hint } from './hint.js';

export function ruleHints(
  index: DocumentIndex,
  rules: Rules,
  warnings: readonly Warning[],
  views: readonly View[],
): Hint[] {
  return [
    ...hints('operation-id-as-tag', operationIdsAsTags(index, warnings)),
    ...hints('trailing-slash', trailingSlashes(index, rules)),
    ...hints('idle-value', idleValues(index, rules)),
    ...hints('several-targets', severalTargets(rules)),
    ...hints('path-prefix', pathPrefixes(rules, views)),
    ...hints('flattened-field', flattenedFields(warnings)),
    ...hints(
      'no-viewer',
      rules.securityNames && !rules.viewer ? ['Without a viewer, security and securityNames hide nothing.'] : [],
    ),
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

/** The targets of one entry add up. None narrows another. */
function severalTargets({ mark = [] }: Rules): string[] {
  return mark.flatMap((entry, index) => {
    if (typeof entry !== 'object' || entry.operations === undefined) return [];
    const others = TARGETS.filter(
      (target) => target !== 'tags' && target !== 'securitySchemes' && entry[target] !== undefined,
    );
    if (others.length === 0) return [];
    return `mark[${index}] marks its operations, and its ${others.join(' and ')} in every operation. To mark those only in these operations, write "within" for "operations".`;
  });
}

function pathPrefixes({ exclude = [], mark = [] }: Rules, views: readonly View[]): string[] {
  const marked = mark.flatMap((entry) => (typeof entry === 'object' ? asList(entry.operations) : []));
  // A selector with a method is about one operation.
  const masks = [...exclude, ...marked].flatMap((one) =>
    typeof one === 'string' ? one : one.method ? [] : asList(one.path),
  );
  return masks
    .filter((mask) => /^\/./.test(mask) && isLiteral(mask))
    .flatMap((mask) => {
      const prefix = mask.replace(/\/?$/, '/');
      const below = views.flatMap((view) => {
        const { routes } = view.subject.index.operations;
        const isShown = ({ layers }: Route): boolean => view.shows(layers[0]);
        const isItself = ({ path }: Route): boolean => path.replace(/\/?$/, '/').toLowerCase() === prefix.toLowerCase();
        if (routes.filter(isItself).some(isShown)) return [];
        return routes.filter((route) => route.path.toLowerCase().startsWith(prefix.toLowerCase()) && isShown(route));
      });
      const paths = [...new Set(below.map(({ path }) => path))];
      return paths.length > 0
        ? `"${mask}" is just that path, and leaves ${someOf(paths)}. For all below it too, write '${prefix}**'.`
        : [];
    });
}

/** django-filter gives a field some forty parameters, such as `asset_tag__ic`. */
function flattenedFields(warnings: readonly Warning[]): string[] {
  const inParameters = warnings.filter(
    ({ code, pointer }) => code === 'leftover-name' && /\/parameters\/[^/]+\/name$/.test(pointer),
  );
  return inParameters.map(
    ({ name }) =>
      `Parameters are named after the hidden "${name}". To hide them too, add to its entry of mark: parameters: '*${name}*'`,
  );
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
