// The lines of a surface as a graph. A lock holds nothing but lines, so both sides of a comparison are read from those.
//
//     GET /users 200 application/json -> User        GET /users ─ 200 ─ application/json ╌╌ User ─ .id
//     User.id
//
// Each operation and each component is a tree, whose steps are the words of its lines. A reference joins two trees.
import { remember } from '../../openapi/json.js';

/** An operation, a component, or the rest of the document. */
export interface Tree {
  readonly name: string;
  readonly kind: 'operation' | 'component' | 'rest';
  /** What it is matched by. For an operation, that is without the names of its path variables. */
  readonly key: string;
}

export class Node {
  /** The line that ends here, if one does. */
  line: string | undefined = undefined;
  readonly next = new Map<string, Node>();
  /** The nodes that describe the same thing. */
  readonly references: Node[] = [];

  constructor(
    readonly id: number,
    readonly tree: Tree,
    readonly parent?: Node,
    readonly step = '',
  ) {}
}

const STRING = String.raw`"(?:[^"\\]|\\.)*"`;
const WORD = String.raw`(?:${STRING}|[^\s"])+`;
const WORDS = new RegExp(WORD, 'g');
const SCHEMA_STEPS = new RegExp(String.raw`\.\*?(?:${STRING}|[^.["]*)|\[\d*\]`, 'g');
const OPERATION = new RegExp(String.raw`^(?:[A-Z][A-Z-]*|path) (?:webhook ${WORD}|(?=["/])${WORD})`);
const KINDS = 'parameter|response|requestBody|header|securityScheme|callback|pathItem|mediaType|link';
const COMPONENT = new RegExp(`^(?:${KINDS}) ${WORD}`);
const REFERENCE = new RegExp(String.raw`^((?:${WORD} )+?)-> (.*)$`);
/** The next word belongs to these. */
const TAKES_ONE =
  /^(=|header|cookie|formData|querystring|tag|security|scope|server|callback|link|default|discriminator|extension|\$defs|\w+Url)$/;
/** All further words do. */
const TAKES_ALL = /^(access|needs|type|key)$/;
const SCHEMA = ' (schema)';

export class Graph {
  /** By their tree's key. */
  readonly roots = new Map<string, Node>();
  private readonly schemas = new Set<string>();
  private count = 0;

  constructor(readonly lines: ReadonlySet<string>) {
    for (const line of lines) if (line.endsWith(SCHEMA)) this.schemas.add(line.slice(0, -SCHEMA.length));
    const references: [from: Node, to: Node][] = [];
    for (const line of lines) {
      const [, from, to] = (line.includes(' -> ') && REFERENCE.exec(line)) || [];
      if (from !== undefined && to !== undefined)
        references.push([this.nodeAt(from.trimEnd(), false), this.targetAt(to)]);
      else if (line.endsWith(SCHEMA)) this.nodeAt(line.slice(0, -SCHEMA.length), false).line = line;
      else this.nodeAt(line, true).line = line;
    }
    for (const [from, to] of references) from.references.push(to);
    // A parent with a discriminator stands for its children too.
    const isParent = ({ next }: Node): boolean => [...next.keys()].some((step) => step.startsWith('discriminator '));
    for (const [from, to] of references)
      if (!from.parent && from.tree.kind === 'component' && isParent(to)) to.references.push(from);
  }

  /** A reference that leads out of the document is a step of its own, so that a new one counts as new. */
  private targetAt(label: string): Node {
    if (!label.startsWith('"') || this.treeAt(label, false).kind !== 'rest') return this.nodeAt(label, false);
    const outside = new Node(this.count++, { name: label, kind: 'rest', key: label });
    this.child(outside, label).line = `a reference to ${label}`;
    return outside;
  }

  /** @param isLine The label is a whole line, so it is not just the name of a schema. */
  private nodeAt(label: string, isLine: boolean): Node {
    const tree = this.treeAt(label, isLine);
    let node = remember(this.roots, tree.key, () => new Node(this.count++, tree));
    const variables = tree.kind === 'operation' ? [...tree.name.matchAll(/\{[^{}]*\}/g)].map(([name]) => name) : [];
    for (const step of stepsOf(label.slice(tree.name.length)))
      node = this.child(node, variables.includes(step) ? `{${variables.indexOf(step)}}` : step);
    return node;
  }

  private child(parent: Node, step: string): Node {
    return remember(parent.next, step, () => new Node(this.count++, parent.tree, parent, step));
  }

  private treeAt(label: string, isLine: boolean): Tree {
    const operation = OPERATION.exec(label)?.[0];
    if (operation) return { name: operation, kind: 'operation', key: operation.replace(/\{[^{}]*\}/g, '{}') };
    const name = this.schemaAt(label, isLine) ?? COMPONENT.exec(label)?.[0];
    return name === undefined ? { name: '', kind: 'rest', key: '' } : { name, kind: 'component', key: name };
  }

  /** Names may hold dots, so the longest schema's name that the label starts with is taken. */
  private schemaAt(label: string, isLine: boolean): string | undefined {
    WORDS.lastIndex = 0;
    const word = WORDS.exec(label)?.[0] ?? '';
    const rest = label.slice(word.length + 1);
    for (let end = word.length; end > 0; end--) {
      const isBoundary =
        end < word.length
          ? word[end] === '.' || word[end] === '['
          : rest === ''
            ? !isLine
            : /^(=|discriminator|\$defs) /.test(rest);
      if (isBoundary && this.schemas.has(word.slice(0, end))) return word.slice(0, end);
    }
    return undefined;
  }
}

function stepsOf(text: string): string[] {
  const words = text.match(WORDS) ?? [];
  const steps: string[] = [];
  for (let word = words.shift(); word !== undefined; word = words.shift()) {
    if (/^[.[]/.test(word)) steps.push(...(word.match(SCHEMA_STEPS) ?? [word]));
    else if (TAKES_ALL.test(word)) steps.push([word, ...words.splice(0)].join(' '));
    else steps.push([word, ...(TAKES_ONE.test(word) ? words.splice(0, 1) : [])].join(' '));
  }
  return steps;
}
