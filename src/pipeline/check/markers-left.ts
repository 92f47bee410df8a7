// No marker, and no comment of a passage, leaves without a warning. This reads every key and string of the result, and
// knows nothing of which of them were mended.
import type { Warning } from '../../errors.js';
import { LIMITS } from '../../limits.js';
import { mayHoldPassage } from '../../openapi/data-scans.js';
import { asList, isCollection, type JsonObject } from '../../openapi/json.js';
import type { Key } from '../../openapi/pointer.js';
import { childType, type NodeType } from '../../openapi/types.js';
import { passagesIn, type Passage } from '../../rules/passages.js';
import type { Plan } from '../mend/edits.js';
import type { Subject } from '../subject.js';
import { warning } from '../warning.js';
import { originFinder } from '../finish/origin.js';

export function markersLeft({ index: { source }, rulebook }: Subject, plan: Plan, document: JsonObject): Warning[] {
  const { judge, rules } = rulebook;
  const warnings: Warning[] = [];
  const path: Key[] = [];
  const originOf = originFinder(source, plan);
  const warn = (key: string, message: string): void =>
    void warnings.push(warning('misplaced-marker', originOf(path), message, key));

  const readText = (text: string): void => {
    const { passages, strays } = passagesIn(text, judge.keys);
    // The comments that `keepMarkers` keeps are those of the passages that this reader may see.
    const isKept = ({ marker }: Passage): boolean =>
      !!rules.keepMarkers && !judge.check(asList(marker), originOf(path));
    const [key] = [...passages.filter((one) => !isKept(one)), ...(rules.keepMarkers ? [] : strays)].map(
      (one) => one.key,
    );
    if (key)
      warn(
        key,
        `A passage of ${key} stands in data or in a name, where it is not cut. Take it out, or mark the whole part.`,
      );
  };

  const read = (value: unknown, type: NodeType): void => {
    if (!isCollection(value) || path.length >= LIMITS.depth) return;
    for (const name in value) {
      const inner = (value as JsonObject)[name];
      const key = Array.isArray(value) ? Number(name) : name;
      path.push(key);
      if (mayHoldPassage(name)) readText(name);
      if (mayHoldPassage(inner)) readText(inner);
      const isMarker = type.extensible && judge.keys.kinds.has(name) && !judge.keys.isTagLabel(type, name, inner);
      if (isMarker && !rules.keepMarkers)
        warn(name, `${name} has no effect here, and is left in the result. Remove it.`);
      if (typeof inner === 'object') read(inner, childType(type, key, inner));
      path.pop();
    }
  };

  read(document, source.root.type);
  return warnings;
}
