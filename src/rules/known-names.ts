// The rule `names`. Under `not`, a mistyped name would let in the very reader whom it was meant to keep out.
import { MARKERS, type Marker } from './markers.js';
import { suggest } from './suggest.js';
import type { KnownNames } from './types.js';
import { compareVersions } from './versions.js';

const COMPARISONS: Record<keyof KnownNames, (known: string, written: string) => boolean> = {
  roles: (known, written) => known === written,
  policies: (known, written) => known === written,
  audiences: (known, written) => known.toLowerCase() === written.toLowerCase(),
  features: (known, written) => known.toLowerCase() === written.toLowerCase(),
  versions: (known, written) => compareVersions(known, written) === 0,
};

/** The first name in a marker that is not among the known ones, with the message of its warning. */
export function unlistedName(
  { kind, value, reason }: Marker,
  names: KnownNames,
): { name: string; message: string } | undefined {
  const { reads } = MARKERS[kind];
  const list = (reads?.fact === 'version' ? 'versions' : reads?.fact) as keyof KnownNames;
  const known = names[list]?.map(String);
  const name = known && reads?.names(value).find((written) => !known.some((one) => COMPARISONS[list](one, written)));
  if (!known || name === undefined) return undefined;
  const message = `${reason} has "${name}", which names.${list} does not list, so its part is hidden. ${suggest(name, known)}`;
  return { name, message };
}
