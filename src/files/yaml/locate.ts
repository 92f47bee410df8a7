import * as yaml from 'js-yaml';
import { PARSER } from './schema.js';

/** The offset of the key or item at a path, or of the nearest one above it that the text has. */
export function locateInYaml(text: string, path: readonly string[]): number {
  const { EVENT_ID } = yaml;
  const events = yaml.parseEvents(text, PARSER);
  const skip = (start: number): number => {
    let next = start;
    let depth = 0;
    do {
      const type = events[next++]?.type;
      depth += type === EVENT_ID.MAPPING || type === EVENT_ID.SEQUENCE ? 1 : type === EVENT_ID.POP ? -1 : 0;
    } while (depth > 0 && next < events.length);
    return next;
  };
  let node = 1;
  let offset = 0;
  for (const key of path) {
    const isMap = events[node]?.type === EVENT_ID.MAPPING;
    if (!isMap && events[node]?.type !== EVENT_ID.SEQUENCE) break;
    let entry = node + 1;
    for (let index = 0; ; index++, entry = isMap ? skip(skip(entry)) : skip(entry)) {
      const event = events[entry];
      if (!event || event.type === EVENT_ID.POP || event.type === EVENT_ID.DOCUMENT) return offset;
      if (isMap ? event.type !== EVENT_ID.SCALAR || yaml.getScalarValue(text, event) !== key : String(index) !== key)
        continue;
      offset = Math.max(
        offset,
        'start' in event ? event.start : 'valueStart' in event ? event.valueStart : event.anchorStart,
      );
      break;
    }
    node = isMap ? skip(entry) : entry;
  }
  return offset;
}
