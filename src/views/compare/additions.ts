// What a reader newly learns from a later surface, in the order in which a reviewer should see it.
import { closure } from '../../openapi/schemas.js';
import { someOf } from '../../wording.js';
import { OPEN } from '../surface/facts.js';
import type { Graph, Node } from './graph.js';
import type { Pair, Pairing } from './pairing.js';

/** `narrowed` access shows nothing new. `other` is a status, a media type, a tag, a scope, an extension. */
const KINDS = ['access', 'operation', 'field', 'value', 'host', 'other', 'narrowed'] as const;

export interface Addition {
  readonly kind: (typeof KINDS)[number];
  readonly line: string;
  /** What the report adds: the operations that lead to it, or what a new operation brings. */
  note(): string;
}

export function additionsIn(before: Graph, after: Graph, pairing: Pairing): Addition[] {
  const isUnknown = (node: Node): boolean => !pairing.matched.has(node) && !before.lines.has(node.line ?? '');
  /** A node, and all under it that no reader has been told of. */
  const within = (start: Node): Set<Node> =>
    closure([start], (node) => [...node.next.values(), ...node.references].filter(isUnknown));
  const additions = new Map<Node, Addition>();
  const covered = new Set<Node>();
  const add = (start: Node, pairs: readonly Pair[]): void => {
    for (const node of within(start)) {
      covered.add(node);
      const isImplied = node !== start && !node.parent;
      if (node.line === undefined || isImplied || (additions.has(node) && node !== start) || repeatsAccess(node))
        continue;
      const note = (): string => noteOn(node, node.tree.kind === 'operation' ? [] : pairing.operationsOf(pairs));
      additions.set(node, { kind: kindOf(node, pairs), line: node.line, note });
    }
  };
  for (const [node, pairs] of pairing.added) add(node, pairs);

  const newRoots = [...after.roots.values()].filter(
    (root) => !before.roots.has(root.tree.key) && !pairing.matched.has(root),
  );
  for (const root of newRoots.filter(({ tree }) => tree.kind === 'operation')) {
    const parts = [...within(root)];
    for (const node of parts) covered.add(node);
    additions.set(root, { kind: 'operation', line: root.tree.name, note: () => noteOnOperation(root, parts) });
    // A host is worth an entry of its own, wherever it stands.
    for (const node of parts)
      if (node.line && kindOf(node, []) === 'host')
        additions.set(node, { kind: 'host', line: node.line, note: () => '' });
  }
  for (const root of newRoots) if (!covered.has(root)) add(root, []);
  return [...additions.values()].sort(
    (a, b) => KINDS.indexOf(a.kind) - KINDS.indexOf(b.kind) || (a.line < b.line ? -1 : 1),
  );
}

const isAccess = ({ step }: Node): boolean => step === OPEN || step.startsWith('access ');

/** The `security` lines of format 1 say nothing that the `access` lines do not. */
function repeatsAccess({ step, parent }: Node): boolean {
  if (step.startsWith('scope ') && parent) return repeatsAccess(parent);
  return step.startsWith('security ') && [...(parent?.next.values() ?? [])].some(isAccess);
}

function kindOf(node: Node, pairs: readonly Pair[]): Addition['kind'] {
  const { step, parent } = node;
  if (isAccess(node))
    return pairs.length > 0 && pairs.every(({ before }) => isNarrower(step, before)) ? 'narrowed' : 'access';
  if (step.startsWith('security ') || parent?.step.startsWith('security ')) return 'access';
  if (/^(server|default|\w+Url) /.test(step) || parent?.parent?.step.startsWith('server ')) return 'host';
  if (step.startsWith('= ')) return 'value';
  return /^([.?{]|(header|cookie|formData|querystring|key|discriminator) )/.test(step) ? 'field' : 'other';
}

/** Whether all who meet a new alternative could call the operation before. */
function isNarrower(step: string, before: readonly Node[]): boolean {
  const earlier = before.flatMap(({ next }) => [...next.values()].filter(isAccess));
  const demands = demandsOf(step);
  return (
    step !== OPEN &&
    earlier.some((node) => node.step === OPEN || [...demandsOf(node.step)].every((one) => demands.has(one)))
  );
}

/** `access key + oauth [read]` asks for `key`, `oauth`, and `oauth read`. */
function demandsOf(step: string): Set<string> {
  const schemes = step.slice('access '.length).split(' + ');
  return new Set(
    schemes.flatMap((text) => {
      const [scheme = '', scopes] = text.replace(/\]$/, '').split(' [');
      return [scheme, ...(scopes?.split(' ') ?? []).map((scope) => `${scheme} ${scope}`)];
    }),
  );
}

function noteOn({ references }: Node, operations: readonly string[]): string {
  const types = references
    .filter(({ parent, tree }) => !parent && tree.kind === 'component')
    .map(({ tree }) => tree.name);
  const notes = [
    operations.length > 0 && `through ${someOf(operations)}`,
    types.length > 0 && `it leads to ${someOf(types)}`,
  ];
  return notes.filter(Boolean).join('; ');
}

function noteOnOperation(root: Node, parts: readonly Node[]): string {
  const components = parts
    .filter(({ parent, tree }) => !parent && tree.kind === 'component')
    .map(({ tree }) => tree.name);
  return [root.next.has(OPEN) && OPEN, components.length > 0 && `with ${someOf(components.sort())}`]
    .filter(Boolean)
    .join('; ');
}
