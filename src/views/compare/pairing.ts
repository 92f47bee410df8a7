// Walks two graphs side by side, to tell what a reader newly learns from what is only written differently.
//
// 1. Pair each operation with the one that has its method and path, and the rest of one document with the other's.
// 2. On both sides, add the nodes that references lead to. So it makes no difference what a component is called, or
//    whether there is one.
// 3. Follow each step that both sides have, to a further pair. A step that only the later side has is new.
//
// If `GET /users` led to `User`, and now leads to `Member`, then `.id` is a step on both sides and `.salary` may be new.
import { append, remember } from '../../openapi/json.js';
import { closure } from '../../openapi/schemas.js';
import type { Graph, Node } from './graph.js';

/** The nodes that describe one thing, before and after. */
export interface Pair {
  readonly before: readonly Node[];
  readonly after: readonly Node[];
  /** The pairs with a step that leads here. */
  readonly parents: Pair[];
  /** Set for the pair of an operation itself. */
  operation?: string;
}

/** Unions of unions can make very many pairs. Beyond this, each line that differs is taken for new. */
const MOST_PAIRS = 500_000;

export class Pairing {
  readonly pairs = new Map<string, Pair>();
  /** The later nodes whose step the earlier side lacks, each with the pairs in which it does. */
  readonly added = new Map<Node, Pair[]>();
  /** The later nodes that are in a pair, each with an earlier node that has the same step. */
  readonly matched = new Map<Node, Node | undefined>();
  private readonly waiting: Pair[] = [];

  constructor(before: Graph, after: Graph) {
    const roots = [...after.roots].map(([key, root]) => ({ root, earlier: before.roots.get(key) }));
    for (const { root, earlier } of roots) {
      if (root.tree.kind === 'component' || (!earlier && root.tree.kind === 'operation')) continue;
      const pair = this.pairOf(earlier ? [earlier] : [], [root]);
      if (root.tree.kind === 'operation') pair.operation = root.tree.name;
    }
    this.follow();
    // The components that no operation led to: security schemes, and those that `keep` names.
    for (const { root, earlier } of roots) {
      if (!earlier || this.matched.has(root)) continue;
      this.pairOf([earlier], [root]);
      this.follow();
    }
  }

  /** The operations from which some pairs are reached. */
  operationsOf(pairs: Iterable<Pair>): string[] {
    return [...closure(pairs, ({ parents }) => parents)].flatMap(({ operation }) => operation ?? []).sort();
  }

  /** Step 2. */
  private pairOf(earlier: readonly Node[], later: readonly Node[]): Pair {
    const [before, after] = [withReferences(earlier), withReferences(later)];
    return remember(this.pairs, `${before.map(({ id }) => id).join()} ${after.map(({ id }) => id).join()}`, () => {
      const pair = { before, after, parents: [] };
      for (const node of after) if (!this.matched.has(node)) this.matched.set(node, undefined);
      this.waiting.push(pair);
      return pair;
    });
  }

  /** Step 3. */
  private follow(): void {
    for (let pair = this.waiting.pop(); pair; pair = this.waiting.pop()) {
      const earlierSteps = stepsFrom(pair.before);
      for (const [step, later] of stepsFrom(pair.after)) {
        const earlier = this.pairs.size < MOST_PAIRS ? earlierSteps.get(step) : undefined;
        if (earlier) this.pairOf(earlier, later).parents.push(pair);
        for (const node of later) {
          if (earlier) this.matched.set(node, this.matched.get(node) ?? earlier[0]);
          else append(this.added, node, pair);
        }
      }
    }
  }
}

function withReferences(nodes: readonly Node[]): Node[] {
  return [...closure(nodes, ({ references }) => references)].sort((a, b) => a.id - b.id);
}

function stepsFrom(nodes: readonly Node[]): Map<string, Node[]> {
  const steps = new Map<string, Node[]>();
  for (const { next } of nodes) for (const [step, node] of next) append(steps, step, node);
  return steps;
}
