// What is hidden in data: examples, defaults, enums, the arguments of links, the URLs of callbacks.
import type { Warning } from '../../errors.js';
import type { DescribedMember } from '../../openapi/json-schema/schema-group.js';
import type { Place } from '../../openapi/place.js';
import type { Loss } from '../loss.js';
import { markerCachesFor, type Subject } from '../subject.js';
import { Cleaner } from './examples/cleaner.js';
import { cleanExchanges } from './examples/exchanges.js';
import { Holders, type SampleUse } from './examples/holders.js';
import { Ties } from './examples/ties.js';
import { Expressions } from './expressions.js';
import type { Links } from './links.js';
import { MarkedProperties } from './marked-properties.js';
import type { MarkerReach } from './marker-reach.js';
import type { Verdicts } from './verdicts.js';

export interface HiddenValues {
  /** Examples, and values in them. What refers to one goes with it. */
  readonly discarded: readonly Loss[];
  /** Items of tuples, whose position must stay taken. */
  readonly blanked: readonly Loss[];
  readonly enumValues: readonly Loss[];
  readonly linkArguments: readonly Loss[];
  readonly callbacks: readonly Loss[];
  /** The parts in the output that have been cleaned, and their samples. */
  readonly holders: ReadonlySet<Place>;
  readonly uses: readonly SampleUse[];
  readonly warnings: readonly Warning[];
}

/** The parts that hold such data. */
export interface Holding {
  readonly holders: ReadonlySet<Place>;
  /** Those that are not in the output, but share an example with it. */
  readonly absent: readonly Place[];
  /** Those whose samples the other members of a schema group describe too. */
  readonly members: readonly DescribedMember[];
  readonly markers: MarkerReach;
  readonly implied: ReadonlyMap<Place, unknown>;
  /** Operations that may have links or callbacks. */
  readonly linking: readonly Place[];
  /** Operations with `x-ms-examples`. */
  readonly illustrated: readonly Place[];
}

export function hideInValues(subject: Subject, verdicts: Verdicts, links: Links, holding: Holding): HiddenValues {
  const { index } = subject;
  const cleaner = new Cleaner(subject, verdicts, subject.shortcuts ? tiesFor(subject, holding) : undefined);
  const holders = new Holders(subject, verdicts, cleaner);
  const expressions = new Expressions(index.source, verdicts, links, cleaner);
  for (const holder of holding.holders) holders.clean(holder, true);
  for (const holder of holding.absent) holders.clean(holder, false);
  for (const { holder, schemas } of holding.members) holders.cleanBeside(holder, schemas);
  for (const operation of holding.linking) expressions.search(operation);
  for (const operation of holding.illustrated) cleanExchanges(index.source, verdicts, cleaner, operation);
  const { discarded, blanked, warnings } = cleaner;
  const { arguments: linkArguments, callbacks } = expressions;
  const { enumValues, uses } = holders;
  return { discarded, blanked, warnings, enumValues, holders: holding.holders, uses, linkArguments, callbacks };
}

function tiesFor(subject: Subject, { markers, implied }: Holding): Ties {
  const caches = markerCachesFor(subject, implied);
  return (caches.ties ??= new Ties(subject, new MarkedProperties(subject, markers, implied.keys()), implied));
}
