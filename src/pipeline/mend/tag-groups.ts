// `x-tagGroups` is not always a list of `{ name, tags }`, so every list of names in it is pruned.
import { append } from '../../openapi/json.js';
import type { Place } from '../../openapi/place.js';
import { UNREACHABLE } from '../../rules/judge.js';
import type { Loss } from '../loss.js';
import type { ReachedTags } from '../reach/tags.js';
import type { Subject } from '../subject.js';
import type { Edits } from './edits.js';

/** The groups, read once for all documents of a `split`. */
export class TagGroups {
  readonly byName = new Map<string, Place[]>();
  readonly names = new Set<Place>();
  /** The children of each part that stay even if no name does. */
  readonly fixed = new Map<Place, Place[]>();
  /** The parts that go if no name in them stays. */
  readonly emptiable = new Set<Place>();
  /** The names that no operation has. */
  readonly idle: string[];

  constructor(
    private readonly subject: Subject,
    root: Place,
  ) {
    this.read(root);
    this.idle = [...this.byName.keys()].filter((name) => !subject.index.tags.isUsed(name));
  }

  private read(place: Place): void {
    const children = place.children().filter(({ key }) => !this.subject.rulebook.judge.keys.kinds.has(String(key)));
    for (const child of children) {
      const isName = typeof child.value === 'string' && (Array.isArray(place.value) || child.key === 'tags');
      if (!isName) this.read(child);
      else append(this.byName, child.value as string, child);
      if (isName) for (const set of [this.names, this.emptiable]) set.add(child);
    }
    const tags = place.child('tags');
    const deciding = tags ? [tags] : children;
    if (deciding.length > 0 && deciding.every((child) => this.emptiable.has(child))) this.emptiable.add(place);
    this.fixed.set(
      place,
      place.children().filter((child) => !this.emptiable.has(child)),
    );
  }
}

export function pruneTagGroups(subject: Subject, tags: ReachedTags, edits: Edits): void {
  const root = subject.index.source.root.child('x-tagGroups');
  if (!root) return;
  const groups = (subject.caches.tagGroups ??= new TagGroups(subject, root));
  const names = subject.rulebook.keep.anyTag ? groups.byName.keys() : new Set([...tags.staying, ...groups.idle]);
  const alive = new Set([...names].flatMap((name) => (tags.verdict(name) ? [] : (groups.byName.get(name) ?? []))));
  const kept = new Map<Place, Place[]>();
  for (const place of alive) {
    const { parent } = place;
    if (!parent || place === root || !groups.emptiable.has(place)) continue;
    append(kept, parent, place);
    if ((parent.child('tags') ?? place) === place) alive.add(parent);
  }

  const verdictOn = (place: Place): Loss['reason'] | undefined =>
    groups.names.has(place) ? tags.verdict(place.value as string) : undefined;
  const own = (place: Place): Loss[] => {
    const reason = verdictOn(place);
    if (reason) return [{ place, reason, kind: 'tag' }];
    const list = groups.emptiable.has(place) && !alive.has(place) ? place.child('tags') : undefined;
    return list ? [{ place, reason: verdictOn(list) ?? UNREACHABLE, kind: 'tagGroup' }] : [];
  };
  const explain = (place: Place): Loss[] => [...place.children().flatMap(explain), ...own(place)];
  const prune = (place: Place): void => {
    const staying = groups.fixed.get(place)?.concat(kept.get(place) ?? []);
    if (staying) edits.keepOnly(place, staying, explain);
    staying?.forEach(prune);
  };
  prune(root);
  if (groups.emptiable.has(root) && !alive.has(root) && edits.removeUnlisted(root)) edits.losses.push(...own(root));
}
