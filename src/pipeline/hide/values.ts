// What is hidden in plain data: examples, defaults, enums, the arguments of links, the URLs of callbacks.
import type { Warning } from '../../errors.js';
import type { Place } from '../../openapi/place.js';
import type { Loss, Subject } from '../terms.js';
import { Cleaner } from './examples/cleaner.js';
import { cleanExchanges } from './examples/exchanges.js';
import { Holders } from './examples/holders.js';
import { Expressions } from './expressions.js';
import type { Links } from './links.js';
import type { Sample } from './relatives/relatives.js';
import type { Verdicts } from './verdicts.js';

export interface HiddenValues {
  /** Examples, and values in them. What refers to one goes with it. */
  readonly discarded: readonly Loss[];
  /** Items of tuples, whose position must stay taken. */
  readonly blanked: readonly Loss[];
  readonly enumValues: readonly Loss[];
  readonly linkArguments: readonly Loss[];
  readonly callbacks: readonly Loss[];
  readonly warnings: readonly Warning[];
}

/** The parts that hold such data. */
export interface Holding {
  readonly samples: readonly Sample[];
  /** Operations that may have links or callbacks. */
  readonly linking: readonly Place[];
  /** Operations with `x-ms-examples`. */
  readonly illustrated: readonly Place[];
}

export function hideInValues(
  { index }: Subject,
  verdicts: Verdicts,
  links: Links,
  { samples, linking, illustrated }: Holding,
): HiddenValues {
  const cleaner = new Cleaner(index, verdicts);
  const holders = new Holders(index.source, verdicts, cleaner);
  const expressions = new Expressions(index.source, verdicts, links, cleaner);
  for (const sample of samples) holders.clean(sample);
  for (const operation of linking) expressions.search(operation);
  for (const operation of illustrated) cleanExchanges(index.source, verdicts, cleaner, operation);
  const { discarded, blanked, warnings } = cleaner;
  const { arguments: linkArguments, callbacks } = expressions;
  return { discarded, blanked, warnings, enumValues: holders.enumValues, linkArguments, callbacks };
}
