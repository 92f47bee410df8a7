// Where the parts of a YAML text stand. A large text is not parsed again for that: in the block style, indentation
// alone leads to the entry of a path or a component, and only that entry is parsed.
import { remember } from '../../openapi/json.js';
import { Refused } from './events.js';
import { treeOf, type Node } from './tree.js';

/** The lines of one entry of a map, or the whole text. */
interface Block {
  readonly start: number;
  readonly end: number;
  /** How many keys lead to the map that has it. The whole text has none. */
  readonly depth: number;
}

/** A smaller block is parsed at once. */
const SMALL = 20_000;
const KEY = /^(?:"([^"\\\n]*)"|'([^'\n]*)'|([^\s#'"&*!?[{-][^\n]*?)):(?=\s|$)/;

/** For each path, the offset of its key or item, or of the nearest one above it that the text has. */
export function locateInYaml(text: string, paths: readonly (readonly string[])[]): number[] {
  const whole: Block = { start: 0, end: text.length, depth: 0 };
  const entries = new Map<Block, Map<string, Block>>();
  const trees = new Map<Block, Node | undefined>();
  return paths.map((path) => {
    let block = whole;
    for (const [depth, key] of path.entries()) {
      const isLarge = block.end - block.start > SMALL;
      const inner = isLarge && remember(entries, block, () => entriesIn(text, block, depth)).get(key);
      if (!inner) break;
      block = inner;
    }
    const tree = remember(trees, block, () => parsed(text.slice(block.start, block.end)));
    return block.start + offsetIn(tree, path.slice(block.depth));
  });
}

/** The entries of the map in a block: the lines that are indented as far as its first. */
function entriesIn(text: string, block: Block, depth: number): Map<string, Block> {
  const entries = new Map<string, Block>();
  const from = depth === 0 ? 0 : text.indexOf('\n', block.start) + 1;
  const body = text.slice(from, block.end);
  const indent = /^( *)[^\s#%]/m.exec(body)?.[1] ?? '';
  const starts = [...body.matchAll(new RegExp(`^${indent}(?!- |-$)[^\\s#]`, 'gm'))].map(({ index }) => from + index);
  for (const [i, start] of starts.entries()) {
    const [, ...spellings] = KEY.exec(text.slice(start + indent.length, start + indent.length + 1000)) ?? [];
    const key = spellings.find((spelling) => spelling !== undefined);
    if (key !== undefined) entries.set(key, { start, end: starts[i + 1] ?? block.end, depth });
  }
  return entries;
}

function parsed(text: string): Node | undefined {
  try {
    return /^\s*[^\s#]/m.test(text) ? treeOf(text) : undefined;
  } catch (error) {
    if (error instanceof Refused) return undefined;
    throw error;
  }
}

function offsetIn(root: Node | undefined, path: readonly string[]): number {
  let node = root;
  let offset = 0;
  for (const key of path) {
    const entry = node?.kind === 'list' ? node.entries[Number(key)] : node?.entries.find((one) => one.key === key);
    if (!entry) break;
    offset = node?.kind === 'list' ? entry.value.start : entry.start;
    node = entry.value;
  }
  return offset;
}
