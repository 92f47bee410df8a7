// Answers "is this part hidden?". A part is hidden by its own markers, or because all that it stands on is
// (openapi/supports.ts says what that is).
//
// 1. Judge the part by itself. If that hides it, or it stands on nothing, that is the answer.
// 2. Otherwise collect all that it stands on, and all that those stand on, judging each by itself.
// 3. Spread upwards from the hidden ones: a part goes once every member of one of its supports has gone.
//
// Take `log: { type: array, items: { $ref: Audit } }`, where `Audit` is marked. Step 2 collects `items` and `Audit`, and
// step 3 hides `items`, then `log`. Only what a marker leads to is hidden (a least fixed point), so neither a circle of
// references nor the order of the questions changes an answer.
import { append, remember, valueText } from '../../openapi/json.js';
import { valuesOf } from '../../openapi/json-schema/applicators.js';
import { keywordIn } from '../../openapi/json-schema/keywords.js';
import type { Place } from '../../openapi/place.js';
import { subschemasOf } from '../../openapi/schemas.js';
import { itemsOfInlineList, SUPPORTED, type Supports } from '../../openapi/supports.js';
import { BASES, EXTENSION, PROPERTIES, REFERENCE, VALUES } from '../../openapi/traits.js';
import { UNKNOWN } from '../../openapi/types.js';
import { because, type Reason } from '../../rules/judge.js';
import type { Loss } from '../loss.js';
import type { Selection } from '../select/select.js';
import type { Subject } from '../subject.js';
import { valuesAmong } from './implied-values.js';
import { Links } from './links.js';
import { RouteVerdicts } from './routes.js';
import { Subtypes, type SubtypeTables } from './subtypes.js';
import { Verdicts, type HiddenEnumValues } from './verdicts.js';

/** One of the sets of parts that `owner` stands on. */
interface Support {
  readonly owner: Place;
  readonly members: readonly Place[];
}

/** `null` is "shown". */
type VerdictTable = Map<Place, Reason | null>;

/** A part of one of these types stands on nothing but its subschemas and its `$ref`. */
const SIMPLE_TYPES = new Set(['schema', 'example', 'response', 'responses']);

/** Whether a schema is hidden does not depend on the selection, so the documents of a `split` share these tables. */
export interface SchemaVerdicts extends SubtypeTables {
  readonly schemas: VerdictTable;
}

export class Visibility extends Verdicts {
  readonly routes: RouteVerdicts;
  readonly links: Links;
  private readonly schemas: VerdictTable;
  private readonly others: VerdictTable = new Map();
  private readonly enums = new Map<Place, HiddenEnumValues | undefined>();
  private readonly impliedValues: ReadonlyMap<Place, HiddenEnumValues>;
  private readonly subtypes: Subtypes;
  /** Only a marker that is written in the document can hide anything. */
  private readonly byMarkersAlone: boolean;
  private readonly hasImplied: boolean;

  /** @param implied Parts that are hidden for a reason outside them, such as a marker in another `allOf` member. */
  constructor(
    private readonly subject: Subject,
    readonly selection: Selection,
    implied: ReadonlyMap<Place, Loss>,
  ) {
    super();
    const empty: SchemaVerdicts = { schemas: new Map(), families: new Map(), tags: new Map() };
    const tables = implied.size > 0 ? empty : (subject.caches.schemaVerdicts ??= empty);
    this.schemas = tables.schemas;
    for (const [place, { reason }] of implied) this.tableFor(place).set(place, reason);
    this.impliedValues = valuesAmong(implied.values());
    this.hasImplied = implied.size > 0;
    this.byMarkersAlone = !this.hasImplied && !subject.rulebook.judge.marks.any;
    this.routes = new RouteVerdicts(subject, selection, this);
    this.links = new Links(subject, this.routes, this);
    this.subtypes = new Subtypes(subject.index, this, tables);
  }

  hidden(place: Place): Reason | undefined {
    const isSchema = place.type.name === 'schema';
    if (isSchema && this.byMarkersAlone && !place.has(EXTENSION | SUPPORTED)) return undefined;
    return remember(isSchema ? this.schemas : this.others, place, this.findVerdict) ?? undefined;
  }

  private readonly findVerdict = (place: Place): Reason | null => {
    const quick = this.subject.shortcuts ? this.quickVerdict(place) : undefined;
    if (quick !== undefined) return quick;
    const supports = this.judgeAlone(place);
    if (supports) this.settle(place, supports);
    return this.verdictSoFar(place) ?? null;
  };

  /** Most parts have no marker, and stand on nothing, on one component or on their items. Those need none of the three steps. */
  private quickVerdict(place: Place): Reason | null | undefined {
    const { index, rulebook } = this.subject;
    const { name, extensible, opaque } = place.type;
    if (opaque || rulebook.judge.marks.mayTouch(place) || this.impliedValues.has(place)) return undefined;
    if (!extensible) return name === 'securityRequirement' || place.fields.$ref !== undefined ? undefined : null;
    if (!SIMPLE_TYPES.has(name) || (place.has(EXTENSION) && rulebook.judge.markersAt(place).length > 0))
      return undefined;
    if (!place.has(SUPPORTED)) return null;
    const target = index.source.aliased(place);
    if (target && !target.has(REFERENCE)) return this.asCause(target) ?? null;
    if (name !== 'schema') return undefined;
    const items = itemsOfInlineList(place);
    if (items) return this.asCause(items) ?? null;
    return this.isUnmarkedChild(place) ? null : undefined;
  }

  hiddenValues(place: Place): HiddenEnumValues | undefined {
    const mayHaveMarker = !this.byMarkersAlone || place.has(EXTENSION | BASES);
    return mayHaveMarker && place.has(VALUES | REFERENCE | BASES)
      ? remember(this.enums, place, this.findValues)
      : undefined;
  }

  private readonly findValues = (place: Place): HiddenEnumValues | undefined => {
    const marked = this.subject.rulebook.judge.hiddenEnumValues(place);
    const implied = this.impliedValues.get(place);
    return marked && implied ? new Map([...implied, ...marked]) : (marked ?? implied);
  };

  verdictOnTarget(target: Place): Reason | undefined {
    return this.hidden(target) ?? (target.isTopLevel ? undefined : this.subject.rulebook.judge.enclosing(target));
  }

  verdictOnSubtype(parent: Place, subtype: Place): Reason | undefined {
    return this.verdictOnTarget(subtype) ?? this.subtypes.verdictOn(parent, subtype);
  }

  hiddenTags(parent: Place): HiddenEnumValues {
    return this.subtypes.hiddenTags(parent);
  }

  /** `allOf: [{ $ref }, { properties }]` with no marker has something of its own, whatever becomes of its base. */
  private isUnmarkedChild(schema: Place): boolean {
    const { rulebook } = this.subject;
    if (this.hasImplied || (schema.traits & (SUPPORTED | VALUES)) !== BASES) return false;
    let hasOwnProperties = false;
    for (const member of subschemasOf(schema, 'base')) {
      if (member.has(VALUES | BASES) || rulebook.judge.markersAt(member).length > 0) return false;
      hasOwnProperties ||= member.has(PROPERTIES) && !member.has(SUPPORTED);
    }
    return hasOwnProperties;
  }

  private tableFor({ type }: Place): VerdictTable {
    return type.name === 'schema' ? this.schemas : this.others;
  }

  private verdictSoFar(place: Place): Reason | null | undefined {
    return this.tableFor(place).get(place);
  }

  /** Step 1. Notes the verdict, and gives what could still change it. */
  private judgeAlone(place: Place): Supports | undefined {
    const { index, rulebook } = this.subject;
    const { name } = index.source.typeOf(place);
    const table = this.tableFor(place);
    table.set(place, null);
    const isSelected = name === 'operation' || name === 'pathItem';
    const target = isSelected ? undefined : index.source.target(place);
    const reason = isSelected
      ? this.routes.hidden(place)
      : (this.ownVerdict(place) ?? (target && rulebook.judge.enclosing(target)));
    if (reason) table.set(place, reason);
    return reason || isSelected ? undefined : index.supportsOf(place);
  }

  /**
   * Step 2. It has a stack of its own, since a chain of references may be far longer than the call stack. It goes depth
   * first, so that an object which contains itself is found soon.
   */
  private settle(start: Place, first: Supports): void {
    const supports: Support[] = first.map((members) => ({ owner: start, members }));
    const stack = supports.slice();
    let anyHidden = false;
    for (let support = stack.pop(); support; support = stack.pop()) {
      for (const member of support.members) {
        const inner = this.verdictSoFar(member) === undefined ? this.judgeAlone(member) : undefined;
        if (this.verdictSoFar(member)) anyHidden = true;
        if (!inner) continue;
        for (const members of inner) {
          const next = { owner: member, members };
          supports.push(next);
          stack.push(next);
        }
      }
    }
    if (anyHidden) this.spread(supports);
  }

  /** Step 3. */
  private spread(supports: readonly Support[]): void {
    const waiting = new Map<Place, { support: Support; left: number }[]>();
    for (const support of supports) {
      const count = { support, left: support.members.length };
      for (const member of support.members) append(waiting, member, count);
    }
    const hidden = [...waiting.keys()].filter((place) => this.verdictSoFar(place));
    for (const member of hidden) {
      for (const count of waiting.get(member) ?? []) {
        const { owner, members } = count.support;
        count.left--;
        const [cause = member] = members;
        const reason = count.left === 0 && !this.verdictSoFar(owner) && this.verdictSoFar(cause);
        if (!reason) continue;
        this.tableFor(owner).set(owner, because(reason, cause));
        hidden.push(owner);
      }
    }
  }

  private ownVerdict(place: Place): Reason | undefined {
    const { index, rulebook } = this.subject;
    const { type, value } = place;
    const reason = rulebook.judge.own(place);
    if (reason) return reason;
    if (type === UNKNOWN && typeof value === 'string') {
      const target = index.source.pointedAt(value);
      return target && this.asCause(target);
    }
    if (type.name === 'link') return this.links.verdict(place);
    if (type.name === 'server') return this.hiddenDefault(place);
    if (!type.markable || type.opaque) return undefined;
    return this.emptiedEnum(place) ?? (place.has(BASES) ? this.emptiedMember(place) : undefined);
  }

  /** Without its member, `allOf: [{ $ref: Kind }, { const: hidden }]` would allow every kind. */
  private emptiedMember(schema: Place): Reason | undefined {
    for (const member of subschemasOf(schema, 'base')) {
      const reason = member.has(VALUES) ? this.emptiedEnum(member) : undefined;
      if (reason) return reason;
    }
    return undefined;
  }

  /** A schema whose values are all hidden allows nothing, or only null. */
  private emptiedEnum(schema: Place): Reason | undefined {
    const hidden = this.hiddenValues(schema);
    const listed = hidden && valuesOf(this.subject.index.source, schema);
    if (!listed) return undefined;
    const reasons = listed.map((value) => hidden.get(valueText(value)));
    if (listed.some((value, index) => value !== null && !reasons[index])) return undefined;
    const first = reasons.findIndex(Boolean);
    const reason = reasons[first];
    return reason && because(reason, schema.keyword('enum')?.child(first) ?? schema.keyword('const') ?? schema);
  }

  /** A server variable must have a default, so a server cannot outlive it. */
  private hiddenDefault(server: Place): Reason | undefined {
    for (const variable of server.entries('variables')) {
      const reason = this.hiddenValues(variable)?.get(valueText(keywordIn(variable.fields, 'default')));
      if (reason) return because(reason, variable);
    }
    return undefined;
  }
}
