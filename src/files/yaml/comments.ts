// Carries the comments of a YAML source over to the parts that stay. Comments hold internal notes, so one whose part
// cannot be told for certain is dropped.
import { isMap, isNode, isScalar, isSeq, parseDocument, type Node, type YAMLMap, type YAMLSeq } from 'yaml';

/** With the failsafe schema every scalar is a string, so the output's quoting and digits pass through untouched. */
const OPTIONS = { schema: 'failsafe', uniqueKeys: false, logLevel: 'error' } as const;

export function withComments(output: string, source: string): string {
  const [to, from] = [parseDocument(output, OPTIONS), parseDocument(source, OPTIONS)];
  to.commentBefore = from.commentBefore;
  if (carry(from.contents, to.contents)) to.comment = from.comment;
  return to.toString({ lineWidth: 0, doubleQuotedMinMultiLineLength: Infinity });
}

/** Returns whether the last thing in `from` stays: a comment that trails it may be about that. */
function carry(from: unknown, to: unknown): boolean {
  if (!isNode(from) || !isNode(to)) return false;
  let first = true;
  let last = true;
  if ((isMap(from) && isMap(to)) || (isSeq(from) && isSeq(to))) {
    const partners = isMap(from) ? pairUp(from, to as YAMLMap) : lineUp(from, to as YAMLSeq);
    first = partners.length === 0 || partners[0] !== undefined;
    from.items.forEach((item, index) => {
      const partner = partners[index];
      if (isMap(from) && partner !== undefined) carry(from.items[index]!.key, (to as YAMLMap).items[partner]!.key);
      const value = isMap(from) ? from.items[index]!.value : item;
      last =
        partner !== undefined && carry(value, isMap(to) ? to.items[partner]!.value : (to as YAMLSeq).items[partner]);
    });
    if (partners.includes(undefined) && from.flow) last = false;
  } else if (!isScalar(from) || !isScalar(to)) {
    return false;
  }
  // The parser hands the comment above a first entry to the collection, and the one below a last entry too.
  if (first) to.commentBefore = from.commentBefore;
  if (last) to.comment = from.comment;
  return last;
}

const keyOf = (key: unknown): unknown => (isScalar(key) ? key.value : undefined);

/** For each entry of `from`, its index in `to`. */
function pairUp(from: YAMLMap, to: YAMLMap): (number | undefined)[] {
  const indexes = new Map(to.items.map(({ key }, index) => [keyOf(key), index]));
  return from.items.map(({ key }) => indexes.get(keyOf(key)));
}

/** An item has a partner when it is the only one that an item of the output can have come from. */
function lineUp(from: YAMLSeq, to: YAMLSeq): (number | undefined)[] {
  const partners: (number | undefined)[] = from.items.map(() => undefined);
  const removed = Math.max(0, from.items.length - to.items.length);
  to.items.forEach((item, index) => {
    const window = from.items.slice(index, index + removed + 1);
    const origins = window.flatMap((origin, offset) =>
      couldBecome(origin as Node, item as Node) ? [index + offset] : [],
    );
    if (origins.length === 1) partners[origins[0]!] = index;
  });
  return partners;
}

function couldBecome(from: unknown, to: unknown): boolean {
  if (isScalar(from) && isScalar(to)) return from.value === to.value || (from.value === '' && to.value === 'null');
  if (isSeq(from) && isSeq(to)) return to.items.every((item) => from.items.some((origin) => couldBecome(origin, item)));
  if (!isMap(from) || !isMap(to)) return !isScalar(from) && !isSeq(from) && !isMap(from);
  return to.items.every(({ key, value }) =>
    from.has(keyOf(key)) ? couldBecome(from.get(keyOf(key), true), value) : from.has('<<'),
  );
}
