// The encodings of a media type follow its schema: `encoding` by a property's name, and `prefixEncoding` by an item's
// position. Since 3.2, an encoding may have encodings of its own.
import type { DocumentIndex } from '../../../openapi/document-index.js';
import type { Place } from '../../../openapi/place.js';
import type { Loss } from '../../loss.js';
import type { Verdicts } from '../verdicts.js';
import { becauseOf, type LostProperties } from './lost-properties.js';

/** @param lostBy Gives what a schema's group has lost. */
export function lostEncodings(
  { source, resolver }: DocumentIndex,
  verdicts: Verdicts,
  mediaType: Place,
  lostBy: (schema: Place) => LostProperties,
): Loss[] {
  const losses: Loss[] = [];
  /** @param items What describes every item, beyond what `schemas` say. */
  const search = (holder: Place, schemas: readonly Place[], items: readonly Place[] = []): void => {
    const set = resolver.possibly.of(schemas);
    for (const place of holder.entries('encoding')) {
      const name = String(place.key);
      // The encoding of a list is that of each item.
      const loss = [...schemas, ...set.items(0)].map((schema) => lostBy(schema).missing.get(name)).find(Boolean);
      if (loss) losses.push({ place, reason: becauseOf(loss) });
      else search(place, set.declarations(name));
    }
    for (const place of holder.entries('prefixEncoding')) {
      const described = [...items, ...set.items(place.position)];
      const reason = described.map((schema) => verdicts.asCause(schema)).find(Boolean);
      if (reason) losses.push({ place, reason, filler: {} });
      else search(place, described);
    }
    const rest = holder.child('itemEncoding');
    if (rest) search(rest, [...items, ...set.items(set.tupleLength)]);
  };
  const under = (key: string): Place[] => source.chain(mediaType).flatMap((link) => link.child(key) ?? []);
  search(mediaType, under('schema').slice(0, 1), under('itemSchema'));
  return losses;
}
