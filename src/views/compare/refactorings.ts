// What has only been renamed or moved, in one line each.
import { append } from '../../openapi/json.js';
import { count } from '../../wording.js';
import type { Graph, Node } from './graph.js';
import type { Pair, Pairing } from './pairing.js';

/**
 * Security schemes are used by name, not by reference. One that has given way to another with the same lines has been
 * renamed. Gives the earlier lines as they would be with the later names.
 */
export function withSchemesRenamed(
  before: ReadonlySet<string>,
  after: ReadonlySet<string>,
): { lines: Set<string>; renames: string[] } {
  const [was, is] = [schemesIn(before), schemesIn(after)];
  const gone = [...was].filter(([name]) => !is.has(name));
  const fresh = [...is].filter(([name]) => !was.has(name));
  const names = new Map<string, string>();
  for (const [name, facts] of gone) {
    const isSame = ([, other]: [string, string]): boolean => other === facts;
    const [only, ...others] = fresh.filter(isSame);
    if (only && facts.includes(' type ') && others.length === 0 && gone.filter(isSame).length === 1)
      names.set(name, only[0]);
  }
  const renamed = (line: string): string =>
    line
      .replace(/(?<=^securityScheme |(?:^| )security )\S+/, (name) => names.get(name) ?? name)
      .replace(/(?<= access ).*/, (schemes) =>
        schemes
          .split(' + ')
          .map((scheme) => scheme.replace(/^\S+/, (name) => names.get(name) ?? name))
          .sort()
          .join(' + '),
      );
  const renames = [...names].map(([from, to]) => `securityScheme ${from} is now securityScheme ${to}`);
  return { lines: new Set(names.size > 0 ? [...before].map(renamed) : before), renames };
}

function schemesIn(lines: ReadonlySet<string>): Map<string, string> {
  const facts = new Map<string, string[]>();
  for (const line of lines) {
    const [, name, fact = ''] = /^securityScheme (\S+)(.*)/.exec(line) ?? [];
    if (name !== undefined) append(facts, name, fact);
  }
  return new Map([...facts].map(([name, own]) => [name, own.sort().join('\n')]));
}

export function refactoringsIn(before: Graph, after: Graph, pairing: Pairing): string[] {
  const byText = new Map<string, Pair[]>();
  for (const pair of pairing.pairs.values())
    for (const text of changedComponents(pair, before, after)) append(byText, text, pair);
  const components = [...byText].map(([text, pairs]) => {
    const { length } = pairing.operationsOf(pairs);
    return length > 0 ? `${text}, in ${count(length, 'operation')}` : text;
  });
  return [
    ...new Set([...renamedPaths(before, after), ...components, ...movedProperties(before, after, pairing)]),
  ].sort();
}

function renamedPaths(before: Graph, after: Graph): string[] {
  const pathOf = (name: string): string => name.slice(name.indexOf(' ') + 1);
  return [...after.roots].flatMap(([key, { tree }]) => {
    const earlier = before.roots.get(key)?.tree.name;
    return earlier === undefined || earlier === tree.name ? [] : `${pathOf(earlier)} is now ${pathOf(tree.name)}`;
  });
}

/** The components in a pair that only one side has. */
function changedComponents(pair: Pair, before: Graph, after: Graph): string[] {
  const missingIn =
    ({ roots }: Graph) =>
    ({ parent, tree }: Node): boolean =>
      !parent && tree.kind === 'component' && !roots.has(tree.key);
  const gone = new Set(pair.before.filter(missingIn(after)));
  const sharesSteps = (node: Node, others: readonly Node[]): boolean =>
    node.next.size === 0 || others.some((other) => commonSteps(node, other) > 0);
  const texts = pair.after.filter(missingIn(before)).flatMap((fresh) => {
    const [likest] = [...gone].sort((a, b) => commonSteps(fresh, b) - commonSteps(fresh, a));
    if (likest && sharesSteps(fresh, [likest]) && gone.delete(likest))
      return `${likest.tree.name} is now ${fresh.tree.name}`;
    return sharesSteps(fresh, pair.before) ? `${fresh.tree.name} is extracted` : [];
  });
  return texts.concat(
    [...gone].filter((node) => sharesSteps(node, pair.after)).map(({ tree }) => `${tree.name} is inlined`),
  );
}

function commonSteps(one: Node, other: Node): number {
  return [...one.next.keys()].filter((step) => other.next.has(step)).length;
}

/** Properties that have gone from one component to another, both of which stay. */
function movedProperties(before: Graph, after: Graph, { matched }: Pairing): string[] {
  return [...matched].flatMap(([node, earlier]) => {
    const [from, to] = [earlier?.line, node.line];
    if (!earlier || from === undefined || to === undefined || before.lines.has(to) || after.lines.has(from)) return [];
    const bothStay =
      before.roots.has(node.tree.key) && after.roots.has(earlier.tree.key) && node.tree.key !== earlier.tree.key;
    return bothStay && !node.parent?.parent && !earlier.parent?.parent ? `${from} is now ${to}` : [];
  });
}
