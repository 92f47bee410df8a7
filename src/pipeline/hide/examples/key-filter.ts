// Tells which keys of an example need a look: those whose schemas lead to something that may be hidden. Most keys need
// none, and that is far cheaper to see than which schemas apply to them.
import { hasKeySchemas } from '../../../openapi/json-schema/applicators.js';
import type { MarkedProperties } from '../marked-properties.js';
import type { Description } from './descriptions.js';

/** Beside more schemas than this, as in a long `allOf` chain, it is cheaper to look at every key. */
const MOST_SCHEMAS = 64;

export function keyFilter({ sets, possible }: Description, marked?: MarkedProperties): (key: string) => boolean {
  const all = sets.concat(possible.map(({ shown }) => shown));
  const isFew = all.reduce((count, { size }) => count + size, 0) <= MOST_SCHEMAS;
  // A key that only a hidden schema declares has to go, whether or not it is marked.
  if (!marked || !isFew || !possible.every(({ areAllShown }) => areAllShown)) return () => true;
  if (all.some(({ constraining }) => constraining.some(hasKeySchemas))) return () => true;
  const names = all.flatMap((set) => marked.inSet(set));
  return (key) => names.some((own) => own.has(key));
}
