import { isExtensionKey } from '../../openapi/json.js';
import type { ParkedAnchor } from '../../openapi/notes.js';
import type { Node } from './tree.js';

/** The anchors that stand in an extension of the root, of `info` or of `components`, each with its aliases. */
export function parkedAnchorsIn(root: Node): ParkedAnchor[] {
  const found: ParkedAnchor[] = [];
  const usesOf = new Map<string, string[][] | undefined>();
  const visit = ({ kind, anchor, linked, entries }: Node, keys: string[]): void => {
    if (!linked) return;
    // A merge key gives its value to the map that has it.
    if (kind === 'alias')
      return void usesOf.get(anchor!)?.push(keys.includes('<<') ? keys.slice(0, keys.lastIndexOf('<<')) : keys);
    const isParked = isExtensionKey(keys[keys[0] === 'components' || keys[0] === 'info' ? 1 : 0] ?? '');
    if (anchor) usesOf.set(anchor, isParked ? [] : undefined);
    if (anchor && isParked) found.push({ name: anchor, keys, uses: usesOf.get(anchor)! });
    for (const { key, value } of entries) visit(value, [...keys, key]);
  };
  visit(root, []);
  return found.filter(({ uses }) => uses.length > 0);
}
