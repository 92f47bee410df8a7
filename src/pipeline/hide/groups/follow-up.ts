// Follows hidden properties through the schemas that describe the same value (openapi/json-schema/schema-group.ts).
//
// Each reached schema that combines others, or has a hidden property, starts a group. A group takes these steps:
//
// 1. Find the properties that its values have lost (lost-properties.ts), and the enum values (own-values.ts).
// 2. Decide which members it may edit. Under `inherited: 'own'`, a shared one is copied first (inherited-own.ts).
// 3. Hide the other declarations of those properties.
// 4. Take out what names them: entries of `required`, conditions, a discriminator (name-lists.ts, conditions.ts).
// 5. Hide the branches that exist only for something hidden (branches.ts).
// 6. Hand the members' examples on, to be cleaned beside the whole group.
// 7. Queue its nested groups.
//
// When step 3 takes a property from a shared member, every group with that member is queued again.
//
//     Entity: { required: [id, author], properties: { id, author } }
//     Review: { allOf: [Entity, { properties: { author: { x-internal: true } } }] }
//     Order:  { allOf: [Entity], required: [author] }
//
// The group of `Review` has lost `author`. It hides the declaration in `Entity`, and takes the name out of that
// schema's `required`. That queues the group of `Order`, which now has lost `author` too, and mends its own list.
import { append } from '../../../openapi/json.js';
import { basesOf } from '../../../openapi/json-schema/applicators.js';
import type { SchemaGroup, SchemaGroups } from '../../../openapi/json-schema/schema-group.js';
import type { Place } from '../../../openapi/place.js';
import { closure, declarationsIn, schemaOf } from '../../../openapi/schemas.js';
import {
  BRANCHES,
  COMBINING,
  CONDITION,
  COUNT,
  DEPENDENT,
  KEY_NAMES,
  SAMPLE,
  UNION,
  VALUES,
} from '../../../openapi/traits.js';
import type { Reason } from '../../../rules/judge.js';
import type { Subject } from '../../subject.js';
import { reachOfValueMarkers } from '../marker-reach.js';
import type { Verdicts } from '../verdicts.js';
import { Branches } from './branches.js';
import { lostConditions, lostDependents, lostDiscriminator } from './conditions.js';
import { copiesFor } from './copies.js';
import { lostEncodings } from './encodings.js';
import { Findings, type GroupFindings, type Implied } from './findings.js';
import { inheritedMarks } from './inherited-marks.js';
import { needsCopy } from './inherited-own.js';
import {
  becauseOf,
  lostAlone,
  lostProperties,
  NOTHING_LOST,
  without,
  type GroupSurvey,
  type LostProperties,
} from './lost-properties.js';
import { lostNames } from './name-lists.js';
import { valuesHiddenForGroup } from './own-values.js';

/** Where the follow-up starts. */
export interface GroupStarts {
  /** The reached schemas that start a group, and the media types with an `encoding`, each with its unit. */
  readonly roots: ReadonlyMap<Place, Place>;
  /** The reached parts that are hidden. */
  readonly hidden: ReadonlyMap<Place, Reason>;
  /** What earlier rounds have implied. */
  readonly earlier: ReadonlyMap<Place, Implied>;
}

export interface GroupsFollowed extends GroupFindings {
  /** The references that need a copy of their target. Until they have it, nothing else here counts. */
  readonly copies: ReadonlyMap<Place, Place>;
}

export function followUpInGroups(subject: Subject, verdicts: Verdicts, starts: GroupStarts): GroupsFollowed {
  const followUp = new FollowUp(subject, verdicts, starts);
  const toCopy = followUp.run();
  const { implied, names, enumValues, minimums, described } = followUp.findings;
  return { implied, names, enumValues, minimums, described, copies: copiesFor(subject.index.source, toCopy) };
}

/** One group's turn. */
interface Turn {
  readonly survey: GroupSurvey;
  readonly lost: LostProperties;
  /** The members that it may edit, each with what that one loses. */
  readonly members: ReadonlyMap<Place, LostProperties>;
  /** A shared member keeps a property that the group has lost. */
  readonly spares: boolean;
}

const NO_MEMBERS: Turn['members'] = new Map();

class FollowUp {
  readonly findings: Findings;
  private readonly roots: ReadonlyMap<Place, Place>;
  private readonly verdicts: Verdicts;
  /** `inherited: 'base'`. A group may take from a shared member what the member's own group would not. */
  private readonly editsShared: boolean;
  /** Groups as they are written, and without their hidden members. */
  private readonly written: SchemaGroups;
  private shown: SchemaGroups;
  private readonly queue = new Set<SchemaGroup>();
  /** The groups that have been queued, each with the unit that led to it. */
  private readonly units = new Map<SchemaGroup, Place>();
  private readonly byMember = new Map<Place, SchemaGroup[]>();
  private readonly hadTurn = new Set<SchemaGroup>();
  /** The bases that have been dealt with along with a child. */
  private readonly covered = new Set<Place>();
  private readonly toCopy = new Map<SchemaGroup, Place[]>();
  private current: SchemaGroup | undefined = undefined;

  constructor(
    private readonly subject: Subject,
    verdicts: Verdicts,
    { roots, hidden, earlier }: GroupStarts,
  ) {
    const { index, rulebook } = subject;
    const findings = new Findings(subject, verdicts, hidden, earlier, this.requeue);
    this.roots = roots;
    this.findings = findings;
    this.verdicts = findings.verdicts;
    this.written = index.resolver.groups;
    this.shown = index.newResolver(this.isHidden).groups;
    this.editsShared = rulebook.rules.inherited !== 'own';
  }

  /** Queues the other groups with a member that has lost a further property. */
  private readonly requeue = (member: Place): void => {
    for (const group of this.byMember.get(member) ?? []) if (group !== this.current) this.queue.add(group);
  };

  private readonly isHidden = (schema: Place): boolean => this.verdicts.hidden(schema) !== undefined;

  /** Gives the references whose targets have to be copied. */
  run(): Set<Place> {
    const { roots } = this;
    const schemas = [...roots.keys()].filter(({ type }) => type.name !== 'mediaType');
    for (const schema of this.childrenFirst(schemas)) {
      if (this.covered.has(schema)) continue;
      if (this.isAlone(schema)) this.removeMentions(schema, lostAlone(this.findings.hiddenIn(schema)), true);
      else this.start(schema);
      for (const group of this.queue) {
        this.queue.delete(group);
        this.takeTurn(group);
      }
    }
    for (const root of roots.keys()) {
      if (root.type.name !== 'mediaType') continue;
      for (const loss of lostEncodings(this.subject.index, this.verdicts, root, this.lostBy)) this.findings.imply(loss);
    }
    return new Set([...this.toCopy.values()].flat());
  }

  /** A schema that combines nothing is the only member of its group. Only step 4 has anything to do for it. */
  private isAlone(schema: Place): boolean {
    return this.subject.shortcuts && !schema.has(COMBINING);
  }

  /** A base is a member of its child's group. Starting from the children keeps a long chain of them linear. */
  private childrenFirst(schemas: readonly Place[]): Place[] {
    const { source } = this.subject.index;
    const basesOfOne = (schema: Place): readonly Place[] => basesOf(source, schema);
    const bases = closure(schemas.flatMap(basesOfOne), basesOfOne);
    return [...schemas.filter((schema) => !bases.has(schema)), ...schemas.filter((schema) => bases.has(schema))];
  }

  private start(schema: Place): void {
    const unit = this.roots.get(schema);
    if (unit) this.enqueue(this.written.of(schema), unit);
  }

  private enqueue(group: SchemaGroup, unit: Place): void {
    if (this.units.has(group)) return;
    this.units.set(group, unit);
    this.queue.add(group);
  }

  private survey(group: SchemaGroup): GroupSurvey {
    // Where hidden members count, a group may lie inside one, and the walk has not been there.
    const isHidden = this.editsShared ? this.findings.isMetAndHidden : this.isHidden;
    const isAsWritten = this.subject.shortcuts && !group.members.some(isHidden);
    const shown = isAsWritten ? group : this.withoutHidden(group);
    if (this.editsShared) return { shown, counted: shown, hiddenIn: this.findings.hiddenIn, unmarkedSpreads: true };
    // The point of `inherited: 'own'` is that a further role never shows less. So the markers of a hidden member count
    // as if it were shown, and a property that goes only because its type is hidden leaves no other member.
    return { shown, counted: group, hiddenIn: this.findings.hiddenInAny, unmarkedSpreads: false };
  }

  private readonly lostBy = (schema: Place): LostProperties =>
    lostProperties(this.verdicts, this.survey(this.written.of(schema)));

  private withoutHidden(group: SchemaGroup): SchemaGroup {
    // A resolver keeps its answers, and a member may have been hidden since it gave this one.
    const { members } = this.shown.like(group);
    const isOutdated = members.some((member) => this.isHidden(member) && !group.roots.includes(member));
    if (isOutdated) this.shown = this.subject.index.newResolver(this.isHidden).groups;
    return this.shown.like(group);
  }

  private takeTurn(group: SchemaGroup): void {
    const survey = this.survey(group);
    if (group.isNested && survey.counted.roots.length < 2) return;
    const isFirst = !this.hadTurn.has(group);
    this.hadTurn.add(group);
    this.current = group;
    this.toCopy.delete(group);
    if (isFirst) for (const member of survey.counted.members) append(this.byMember, member, group);

    const marksChild = this.hideMarkedByChild(group, survey.shown);
    if (!this.hideOwnValues(group, survey)) return;
    const turn = this.plan(group, survey, lostProperties(this.verdicts, survey));
    const mayRedeclare = group.members.length > 1 || (group.traits & KEY_NAMES) !== 0;
    if (mayRedeclare) turn.members.forEach((lost, member) => this.hideRedeclarations(member, lost));
    turn.members.forEach((lost, member) => this.removeMentions(member, lost, survey.shown.always.has(member)));
    if (survey.shown.traits & (UNION | CONDITION)) this.hideBranches(group, turn);
    if (survey.shown.traits & (SAMPLE | VALUES)) this.handOnSamples(group, turn);
    for (const nested of survey.counted.nested) this.enqueue(nested, this.unitOf(group));
    this.dealWithBases(turn, isFirst, marksChild);
  }

  private mayHideValues(group: SchemaGroup): boolean {
    return this.findings.hasImpliedValues || reachOfValueMarkers(this.subject).from(this.unitOf(group));
  }

  private unitOf(group: SchemaGroup): Place {
    return this.units.get(group) ?? this.subject.index.source.root;
  }

  /** True when `mark` names a property by a schema that inherits it. */
  private hideMarkedByChild(group: SchemaGroup, shown: SchemaGroup): boolean {
    const marks = inheritedMarks(this.subject, this.verdicts, shown);
    for (const { declaration, child, reason } of marks) {
      const entrance = this.editsShared ? undefined : this.shown.of(child).entranceTo(schemaOf(declaration));
      if (entrance) append(this.toCopy, group, entrance);
      else this.findings.imply({ place: declaration, reason, marked: true });
    }
    return marks.length > 0;
  }

  /** False when a shared member has to be copied first. */
  private hideOwnValues(group: SchemaGroup, survey: GroupSurvey): boolean {
    if (!(survey.shown.traits & VALUES) || survey.counted.members.length < 2 || !this.mayHideValues(group)) return true;
    const losses = valuesHiddenForGroup(this.verdicts, survey, this.editsShared);
    const entrances = losses.flatMap(({ place }) => survey.shown.entranceTo(schemaOf(place)) ?? []);
    for (const entrance of entrances) append(this.toCopy, group, entrance);
    if (entrances.length === 0) for (const loss of losses) this.findings.imply(loss);
    return entrances.length === 0;
  }

  /** Step 2. */
  private plan(group: SchemaGroup, survey: GroupSurvey, lost: LostProperties): Turn {
    const { shown } = survey;
    if (lost === NOTHING_LOST && !(shown.traits & CONDITION))
      return { survey, lost, members: NO_MEMBERS, spares: false };
    const members = new Map<Place, LostProperties>();
    const spared = this.sparedNames(shown, lost);
    const forShared = without(lost, spared);
    const copied = new Set<Place>();
    for (const member of shown.members) {
      const entrance = spared.size > 0 || !this.editsShared ? shown.entranceTo(member) : undefined;
      const mayCopy = !this.editsShared && entrance && !copied.has(entrance);
      if (mayCopy && needsCopy(this.verdicts, member, forShared, this.lostBy)) {
        copied.add(entrance);
        append(this.toCopy, group, entrance);
      }
      if (!entrance || !copied.has(entrance)) members.set(member, entrance ? forShared : lost);
    }
    return { survey, lost, members, spares: spared.size > 0 };
  }

  /** If a property goes only because its type is hidden, a shared member that shows it keeps it. */
  private sparedNames(shown: SchemaGroup, { forAll, inOneBranch }: LostProperties): Set<string> {
    const spared = new Set<string>();
    const unmarked = new Map<string, unknown>();
    // Where shared members are not edited, such a loss is filed with those of the branches, so that it does not spread.
    for (const loss of (this.editsShared ? forAll : inOneBranch).values())
      if (!loss.marked) unmarked.set(loss.name, loss);
    if (unmarked.size === 0) return spared;
    for (const member of shown.members.filter((one) => shown.entranceTo(one))) {
      for (const declaration of declarationsIn(member, unmarked))
        if (!this.isHidden(declaration)) spared.add(String(declaration.key));
    }
    return spared;
  }

  /** Step 3. */
  private hideRedeclarations(member: Place, { forAll }: LostProperties): void {
    if (forAll.size === 0) return;
    for (const place of declarationsIn(member, forAll)) {
      const loss = forAll.get(String(place.key));
      if (loss && !this.isHidden(place)) this.findings.imply({ place, reason: becauseOf(loss), marked: loss.marked });
    }
  }

  /** Step 4. */
  private removeMentions(member: Place, lost: LostProperties, appliesAlways: boolean): void {
    const { subject, findings } = this;
    const { missing } = lost;
    if (member.has(CONDITION))
      for (const loss of lostConditions(subject.index.source, this.verdicts, member, missing)) findings.imply(loss);
    const discriminator = lostDiscriminator(member, lost, appliesAlways);
    if (discriminator) findings.imply(discriminator);
    if (missing.size === 0) return;
    if (member.has(DEPENDENT)) for (const loss of lostDependents(member, missing)) findings.imply(loss);
    for (const loss of lostNames(subject, member, missing))
      if (!findings.names.has(loss.place)) findings.names.set(loss.place, loss);
    if (!member.has(COUNT) || findings.minimums.has(member)) return;
    const [first] = missing.values();
    if (first) findings.minimums.set(member, becauseOf(first));
  }

  /** Step 5. */
  private hideBranches(group: SchemaGroup, { survey: { shown, counted }, lost }: Turn): void {
    const { subject, findings, verdicts } = this;
    const mayHideValues = this.mayHideValues(group);
    if (subject.shortcuts && lost === NOTHING_LOST && !mayHideValues) return;
    const branches = new Branches({
      source: subject.index.source,
      judge: subject.rulebook.judge,
      verdicts,
      group: counted,
      missing: lost.missing,
      mayHideValues,
    });
    for (const member of shown.always) {
      if (!member.has(UNION | CONDITION) || (!this.editsShared && shown.entranceTo(member))) continue;
      for (const loss of branches.lostIn(member)) findings.imply(loss);
    }
    findings.enumValues.push(...branches.enumValues);
  }

  /** Step 6. The samples of a lone root are cleaned with those of its unit. */
  private handOnSamples(group: SchemaGroup, { survey: { shown }, spares }: Turn): void {
    for (const described of shown.described) {
      if (spares && shown.entranceTo(described.holder)) this.findings.described.delete(described);
      else this.findings.described.set(described, this.unitOf(group));
    }
  }

  /** A base needs no turn of its own when its child's has done all that this could. */
  private dealWithBases(
    { survey: { shown, counted }, lost, spares }: Turn,
    isFirst: boolean,
    marksChild: boolean,
  ): void {
    const hasOnlyBases = !(shown.traits & (BRANCHES | CONDITION)) && shown.omitted.length === 0 && !shown.isNested;
    const leavesShared = this.editsShared ? spares : lost !== NOTHING_LOST || marksChild;
    // In a nested group of the child, all declarations of a base are shared. In the base's own, some are not.
    const covers = this.subject.shortcuts && hasOnlyBases && !leavesShared && counted.nested.length === 0;
    if (covers && isFirst) for (const base of shown.always) this.covered.add(base);
    if (!covers && !isFirst) for (const base of shown.always) this.start(base);
  }
}
