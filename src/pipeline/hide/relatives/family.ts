// One family: the schemas that describe the same value, and the properties that this value has lost.
import { remember } from '../../../openapi/json.js';
import type { Place } from '../../../openapi/place.js';
import { basesOf, branchesOf, closure, listingsOf } from '../../../openapi/schemas.js';
import type { Source } from '../../../openapi/source.js';
import { BASES, BRANCHES, REFERENCE, REST } from '../../../openapi/traits.js';
import type { Reason } from '../../../rules/judge.js';
import type { Verdicts } from '../verdicts.js';

export interface Lost {
  readonly reason: Reason;
  /** The hidden property, or the enum of `propertyNames` that hides its name. */
  readonly property: Place;
  /** A marker says so. Otherwise it is hidden only because its type is. */
  readonly marked: boolean;
}

/** Properties by name, each with why it is hidden. */
export type Gone = ReadonlyMap<string, Lost>;
type Growing = Map<string, Lost>;

export interface Family {
  /** The parts that hold for every value: through `$ref` and `allOf`. */
  readonly core: ReadonlySet<Place>;
  /** And those that hold for some: union members and conditional branches. */
  readonly whole: ReadonlySet<Place>;
  /** Hidden in the core, and so in all parts. */
  readonly certain: Gone;
  /** Those, and the ones that only a hidden member or one branch hides and no other part shows. */
  readonly gone: Gone;
  /** Those, and the ones that one branch hides while another shows them. */
  readonly anywhere: Gone;
}

export class Families {
  private readonly unions = new Map<Place, { members: readonly Place[]; targets: Set<Place> }[]>();

  /**
   * @param lostIn The hidden properties of a schema.
   * @param own With `inherited: 'own'`, a hidden member's markers count as a shown one's do, and a loss that nobody marked does not spread. So showing more of a family never takes anything away.
   */
  constructor(
    private readonly source: Source,
    private readonly verdicts: Verdicts,
    private readonly lostIn: (schema: Place) => readonly Lost[],
    private readonly own: boolean,
  ) {}

  readonly visibleBases = (schema: Place): readonly Place[] =>
    basesOf(this.source, schema).filter((base) => !this.verdicts.hidden(base));

  /** The bases whose markers count. */
  readonly bases = (schema: Place): readonly Place[] =>
    this.own ? basesOf(this.source, schema) : this.visibleBases(schema);

  of(roots: readonly Place[]): Family {
    const [root] = roots;
    if (!root || roots.length > 1 || root.has(REFERENCE | BASES | BRANCHES)) return this.survey(roots);
    const core = new Set(roots);
    const gone = this.addHidden(root, new Map());
    return { core, whole: core, certain: gone, gone, anywhere: gone };
  }

  private survey(roots: readonly Place[]): Family {
    const { source, verdicts } = this;
    const core = closure(roots, this.bases);
    const related = (part: Place): readonly Place[] =>
      part.has(BRANCHES) ? basesOf(source, part).concat(...this.openUnions(part, core)) : basesOf(source, part);

    const certain: Growing = new Map();
    const anywhere: Growing = new Map();
    const ofHiddenMembers: Growing = new Map();
    const whole = closure(core, (part) => {
      this.addHidden(part, core.has(part) ? certain : anywhere);
      return related(part).filter((member) => {
        const reason = verdicts.hidden(member);
        for (const inner of reason ? closure([member], related) : []) {
          for (const property of inner.entries('properties'))
            ofHiddenMembers.set(String(property.key), { reason: reason!, property, marked: false });
        }
        return !reason || this.own;
      });
    });

    for (const [name, loss] of this.own ? certain : [])
      if (!loss.marked && certain.delete(name)) anywhere.set(name, loss);
    const gone = new Map(certain);
    const isShown = (part: Place): boolean => !verdicts.hidden(part);
    const shownParts = this.own ? closure(roots.filter(isShown), (part) => related(part).filter(isShown)) : whole;
    const doubtful = [...anywhere, ...ofHiddenMembers];
    const properties = doubtful.length > 0 ? [...shownParts].flatMap((part) => part.entries('properties')) : [];
    const shown = new Set(properties.filter((property) => !verdicts.hidden(property)).map(({ key }) => key));
    for (const [name, loss] of doubtful) if (!gone.has(name) && !shown.has(name)) gone.set(name, loss);
    for (const [name, loss] of gone) anywhere.set(name, loss);
    return { core, whole: shownParts, certain, gone, anywhere };
  }

  /** A child that its parent's union lists has made the choice: the other members are not its relatives. */
  private openUnions(schema: Place, core: ReadonlySet<Place>): (readonly Place[])[] {
    const unions = remember(this.unions, schema, () =>
      branchesOf(schema).map((members) => ({
        members,
        targets: new Set(members.map((member) => this.source.target(member) ?? member)),
      })),
    );
    const meet = (few: ReadonlySet<Place>, many: ReadonlySet<Place>): boolean =>
      few.size > many.size ? meet(many, few) : [...few].some((one) => many.has(one));
    return unions.filter(({ targets }) => !meet(targets, core)).map(({ members }) => members);
  }

  private addHidden(schema: Place, into: Growing): Growing {
    for (const lost of this.lostIn(schema)) {
      const name = String(lost.property.key);
      if (!into.get(name) || (lost.marked && !into.get(name)!.marked)) into.set(name, lost);
    }
    const keys = schema.has(REST) ? schema.child('propertyNames') : undefined;
    for (const property of keys ? listingsOf(this.source, [keys], undefined) : []) {
      for (const [name, reason] of this.verdicts.hiddenValues(property) ?? [])
        if (!into.has(name)) into.set(name, { reason, property, marked: true });
    }
    return into;
  }
}
