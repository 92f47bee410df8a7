// The `mark` rule: markers that are put on parts by name.
import { SieveError } from '../errors.js';
import { asList, remember, valueText } from '../openapi/json.js';
import type { Operation, Route } from '../openapi/operations.js';
import type { Place } from '../openapi/place.js';
import { namesOf } from '../openapi/notes.js';
import { toPointer } from '../openapi/pointer.js';
import { closure, isProperty, listedBy } from '../openapi/schemas.js';
import type { Source } from '../openapi/source.js';
import { MarkerKeys, NO_MARKERS } from './marker-names.js';
import { MARKERS, type Marker } from './markers.js';
import { Mask, MaskList } from './masks.js';
import { readerOf } from './reader.js';
import { SelectorList } from './selectors.js';
import { suggest } from './suggest.js';
import type { Mark, Rules } from './types.js';

const TARGETS = ['tags', 'schemas', 'properties', 'parameters', 'responses', 'mediaTypes', 'enumValues'] as const;
type Target = (typeof TARGETS)[number];

interface NameMark {
  readonly mask: string;
  /** `owners` is asked only for the `Owner.name` forms, and only when the name fits. Without it, any owner does. */
  readonly matches: (name: string, owners: (() => readonly string[]) | undefined) => boolean;
  readonly markers: readonly Marker[];
  matched: boolean;
}

const NO_OWNERS = (): string[] => [];

export class Marks {
  private readonly byTarget: Partial<Record<Target, NameMark[]>> = {};
  private readonly onOperations: { selectors: SelectorList; markers: readonly Marker[] }[] = [];
  private readonly enumOwners = new Map<Place, string[]>();
  /** Whether any mark names a part other than an operation. */
  readonly any: boolean;

  constructor(
    rules: Rules,
    private readonly source: Source,
    isTag: (name: string) => boolean,
  ) {
    for (const [mark, markers] of markersOfMarks(rules)) {
      if (mark.operations)
        this.onOperations.push({ selectors: new SelectorList(asList(mark.operations), isTag), markers });
      for (const target of TARGETS) {
        for (const mask of asList(mark[target])) {
          const matches = target === 'properties' || target === 'enumValues' ? ownedMatcher(mask) : nameMatcher(mask);
          (this.byTarget[target] ??= []).push({ mask, matches, markers, matched: false });
        }
      }
    }
    this.any = Object.keys(this.byTarget).length > 0;
  }

  has(target: Target): boolean {
    return this.byTarget[target] !== undefined;
  }

  forOperation(operation: Operation): readonly Marker[] {
    if (this.onOperations.length === 0) return NO_MARKERS;
    return this.onOperations.flatMap(({ selectors, markers }) => (selectors.matches(operation) ? markers : []));
  }

  forTag(name: string): readonly Marker[] {
    return this.find('tags', name);
  }

  /** The marks on a property that a schema has from its bases. */
  forInherited(schema: Place, name: string): readonly Marker[] {
    return this.find('properties', name, () => ownersOf(schema));
  }

  forEnumValue(holder: Place, value: unknown): readonly Marker[] {
    return this.find('enumValues', valueText(value), () => remember(this.enumOwners, holder, this.namesOfEnum));
  }

  /** An enum goes by its own name, and by that of each property, parameter or alias that refers to it. */
  private readonly namesOfEnum = (holder: Place): string[] => {
    const namer = (place: Place): Place | undefined => place.closest((one) => one.isComponent || isProperty(one));
    const users = closure([holder], (user) => (namer(user)?.isComponent ? this.source.referrersOf(namer(user)!) : []));
    return [
      ...new Set(
        [...users].flatMap((user) => [...ownersOf(user), ...asList(user.closest(isProperty)?.key).map(String)]),
      ),
    ];
  };

  forPlace(place: Place): readonly Marker[] {
    const { parent, type, key } = place;
    if (!this.any || !parent) return NO_MARKERS;
    if (isProperty(place)) return this.find('properties', String(key), () => ownersOf(parent));
    if (parent.type.name === 'content') return this.find('mediaTypes', typeof key === 'string' ? key : place.value);
    if (type.name === 'schema' && place.isComponent)
      return namesOf(place).flatMap((name) => this.find('schemas', name));
    if (type.name === 'parameter') return this.find('parameters', place.fields.name);
    return type.name === 'response' ? namesOf(place).flatMap((name) => this.find('responses', name)) : NO_MARKERS;
  }

  /** Whether a mark names this part, or one of its enum values. */
  touch(place: Place): boolean {
    const values = (this.has('enumValues') && listedBy(place.fields)) || [];
    const marked = values.filter((value) => this.forEnumValue(place, value).length > 0);
    return this.forPlace(place).length + marked.length > 0;
  }

  /** Whether a mark could name a property that is called so, under some owner. */
  mayName(property: string): boolean {
    return this.byTarget.properties?.some(({ matches }) => matches(property, undefined)) ?? false;
  }

  /** Each mask that has matched nothing so far, as `target: mask`. */
  unmatched(routes: readonly Route[]): string[] {
    const names = TARGETS.flatMap((target) =>
      (this.byTarget[target] ?? []).filter(({ matched }) => !matched).map(({ mask }) => `${target} "${mask}"`),
    );
    const selectors = this.onOperations.flatMap((mark) =>
      mark.selectors.unmatched(routes.filter(({ operations }) => operations.length > 0)),
    );
    return [...selectors.map((selector) => `operations ${JSON.stringify(selector)}`), ...names];
  }

  private find(target: Target, name: unknown, owners: () => readonly string[] = NO_OWNERS): readonly Marker[] {
    const marks = this.byTarget[target];
    if (!marks || typeof name !== 'string') return NO_MARKERS;
    let found = NO_MARKERS;
    for (const mark of marks) {
      if (!mark.matches(name, owners)) continue;
      mark.matched = true;
      found = [...found, ...mark.markers];
    }
    return found;
  }
}

function nameMatcher(text: string): NameMark['matches'] {
  const mask = new Mask(text);
  return (name) => mask.matches(name);
}

/** Both sides of `Owner.name` may hold dots, so every dot is tried as the divider. Without one, any owner will do. */
function ownedMatcher(text: string): NameMark['matches'] {
  const splits = [...text.matchAll(/\./g)].map(({ index }) => ({
    owner: new MaskList([text.slice(0, index)]),
    name: new Mask(text.slice(index + 1)),
  }));
  if (splits.length === 0) return nameMatcher(text);
  return (name, owners) =>
    splits.some((split) => split.name.matches(name) && (!owners || split.owner.matchesAny(owners())));
}

/** `user.address` for the schema of that property: the component or parameter, then the properties on the way. */
function ownersOf(place: Place): string[] {
  const properties: string[] = [];
  for (let above: Place | undefined = place; above; above = above.parent) {
    const { name } = above.type.name === 'parameter' ? above.fields : {};
    const names =
      name !== undefined
        ? [valueText(name)]
        : above.isComponent && above.type.name !== 'parameter'
          ? namesOf(above)
          : undefined;
    if (names) return names.map((first) => [first, ...properties].join('.'));
    if (isProperty(above)) properties.unshift(String(above.key));
  }
  return [properties.join('.')];
}

/** Each `mark` entry with the markers that it sets. A bad `set` is an error: it would restrict nothing. */
export function markersOfMarks(rules: Rules, rulesPointer = ''): [Mark, Marker[]][] {
  if (!rules.mark?.length) return [];
  const kinds = new Map([...new MarkerKeys().kinds, ...new MarkerKeys(rules.markers).kinds]);
  const anyone = readerOf({});
  return rules.mark.map((mark, index) => {
    const fail = (keys: string[], problem: string): never => {
      const pointer = rulesPointer + toPointer(['mark', index, ...keys]);
      throw new SieveError('invalid-rules', `Invalid rules at ${pointer}: ${problem}`, { pointer });
    };
    if (!mark.operations && TARGETS.every((target) => mark[target] === undefined)) {
      fail([], `it names no target. Add one of: operations, ${TARGETS.join(', ')}.`);
    }
    const markers = Object.entries(mark.set ?? { [MARKERS.internal.name]: true }).map(([key, value]) => {
      const kind = kinds.get(key) ?? fail(['set', key], `"${key}" is no marker. ${suggest(key, [...kinds.keys()])}`);
      if (MARKERS[kind].shows(value, anyone) === 'malformed') fail(['set', key], `it takes ${MARKERS[kind].takes}.`);
      return { kind, value, reason: 'mark' };
    });
    return [mark, markers];
  });
}
