import { SieveError } from '../errors.js';
import { isExtensionKey } from '../openapi/json.js';
import { routesOf, type Operation, type Route } from '../openapi/operations.js';
import { PlaceTable, type Place } from '../openapi/place.js';
import type { Source } from '../openapi/source.js';
import { Access, tagName, type Level } from '../rules/access.js';
import { Judge, type Reason } from '../rules/judge.js';
import { MaskList } from '../rules/masks.js';
import { suggest } from '../rules/suggest.js';
import type { Rules } from '../rules/types.js';
import { Census } from './census.js';
import { Edits } from './edits.js';
import { Report } from './report.js';
import { Selection } from './selection.js';
import { Visibility } from './visibility.js';

/** A string in the output that points at another part of it. */
export interface Reference {
  readonly holder: Place;
  readonly key: string;
  readonly target: Place;
}

/** A part with examples, and the schemas that describe them if those are not its own. */
export interface Sample {
  readonly holder: Place;
  readonly schemas?: readonly Place[];
}

export interface PassOptions {
  /** Collect removals and warnings. */
  readonly report: boolean;
  /** One more test that an operation must pass: how `split` gives each document its share. */
  readonly pick?: ((operation: Operation, levels: readonly Level[]) => boolean) | undefined;
  /** Which components stay although nothing reaches them. */
  readonly isRoot: (component: Place) => boolean;
}

/** The state that the stages of one run over a document share. */
export class Pass {
  readonly routes: readonly Route[];
  readonly report: Report;
  readonly judge: Judge;
  readonly access: Access;
  readonly visibility: Visibility;
  readonly selection: Selection;
  readonly census: Census = new Census(this);
  readonly edits = new Edits();
  readonly pick: PassOptions['pick'];
  readonly isRoot: PassOptions['isRoot'];
  /** The scheme that `addSecurity` names. */
  readonly addedScheme: Place | undefined;

  // Work that the walker finds, for itself and for the later stages.
  readonly visited = new PlaceTable<true>();
  /** Components that have been reached. */
  readonly reached: Place[] = [];
  /** Targets of references that are no component. Those in a hidden operation are not walked otherwise. */
  readonly strays: Place[] = [];
  /** Examples and extensions that hold references; they wait until hidden keys have left them. */
  readonly loose: Place[] = [];
  readonly sections: Place[] = [];
  readonly references: Reference[] = [];
  /** References to shared examples that are not among those above. */
  readonly exampleUses: Reference[] = [];
  readonly operations: Place[] = [];
  /** Operations whose links and callbacks have not been looked at yet. */
  readonly linking: Place[] = [];
  /** Schemas, and media types with an `encoding`, that may name a property that is hidden elsewhere. */
  readonly families: Place[] = [];
  readonly samples: Sample[] = [];
  /** The parts, other than schemas, that the walker found hidden. */
  readonly dropped: Place[] = [];
  /** All that was walked; filled only for the report. */
  readonly trail: Place[] = [];
  /** Parts that were walked and only then turned out to be hidden. */
  readonly forced = new Map<Place, Reason>();
  /** Examples, and values in them, that were removed after references to them had been followed. */
  readonly discarded = new Map<Place, Reason>();
  /** Names that left a `required` list, each with its property. */
  readonly unrequired: { entry: Place; property: Place }[] = [];
  /** Until something in a schema is hidden, no example and no `required` needs a look. */
  schemasChanged = false;
  hasLinks = false;

  private readonly stripped: MaskList | undefined;
  private tagNames: Set<string> | undefined = undefined;

  constructor(
    readonly source: Source,
    readonly rules: Rules,
    options: PassOptions,
  ) {
    this.pick = options.pick;
    this.isRoot = options.isRoot;
    this.routes = routesOf(source);
    this.report = new Report(options.report);
    this.judge = new Judge(rules, this.isTag, this.report.warn);
    this.access = new Access(source.root, this.judge);
    this.selection = new Selection(this);
    this.visibility = new Visibility(source, this.judge, this.selection, this.census);
    this.addedScheme = rules.addSecurity === undefined ? undefined : findScheme(source, rules.addSecurity);
    this.stripped = rules.strip && new MaskList(rules.strip);
  }

  /** Tells whether the document has a tag of this name, which is in lower case. */
  readonly isTag = (name: string): boolean => {
    if (!this.tagNames) {
      const names = [...this.source.root.entries('tags').map(tagName), ...this.census.tags()];
      this.tagNames = new Set(names.map((tag) => tag.toLowerCase()));
    }
    return this.tagNames.has(name);
  };

  /** Tells whether `strip` removes an extension. */
  strips(key: string): boolean {
    return this.stripped !== undefined && isExtensionKey(key) && this.stripped.matches(key);
  }

  remove(place: Place, reason: Reason, kind?: string): void {
    if (this.edits.remove(place)) this.report.lost(place, reason, kind);
  }

  /** Removes an entry of a list or map of plain data, which goes too if that was its last. */
  removeEntry(entry: Place, reason: Reason, kind: string): void {
    this.remove(entry, reason, kind);
    if (entry.parent) this.edits.collapseWhenEmpty(entry.parent);
  }

  /** Hides a part that the walker may have passed already. */
  force(place: Place, reason: Reason, kind?: string): void {
    if (this.edits.isRemoved(place)) return;
    this.visibility.force(place, reason);
    this.forced.set(place, reason);
    this.remove(place, reason, kind);
  }
}

function findScheme({ root }: Source, name: string): Place {
  const schemes = [
    ...(root.child('components')?.entries('securitySchemes') ?? []),
    ...root.entries('securityDefinitions'),
  ];
  const scheme = schemes.find(({ key }) => key === name);
  if (scheme) return scheme;
  const advice =
    schemes.length > 0
      ? suggest(
          name,
          schemes.map(({ key }) => String(key)),
        )
      : 'Declare it in the document first.';
  const message = `Invalid rules at /addSecurity: the document has no security scheme "${name}". ${advice}`;
  throw new SieveError('invalid-rules', message, { pointer: '/addSecurity' });
}
