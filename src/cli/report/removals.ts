// What a view has lost, by the decisions behind it, as `explain` prints it.
import { append } from '../../openapi/json.js';
import type { Place } from '../../openapi/place.js';
import type { Source } from '../../openapi/source.js';
import { kindOf } from '../../pipeline/check/removals.js';
import type { Loss } from '../../pipeline/loss.js';
import type { View } from '../../pipeline/run.js';
import type { Reason } from '../../rules/judge.js';
import { nameOf } from '../../views/part-names.js';
import { count } from '../../wording.js';
import { painter, printable } from './terminal.js';

const SHOWN_PER_REASON = 40;
const SHOWN_PER_DECISION = 8;
/** The kinds that a reader would miss. The rest only named what went. */
const MISSED = new Set(['mediaType', 'requestBody', 'response', 'parameter', 'header', 'property', 'callback']);

function headingOf({ rule, entry }: Reason): string {
  if (!entry) return rule;
  return rule === 'mark' ? entry : `${rule}, ${entry}`;
}

export class Report {
  private readonly paint = painter(process.stdout);
  private readonly losses: Map<Place, Loss>;
  private readonly affected: Map<string, string[] | undefined>;
  private readonly width: number;

  constructor(
    private readonly source: Source,
    private readonly view: View,
    private readonly all = false,
  ) {
    // A path whose operations all went says nothing new.
    const isTold = ({ place, reason }: Loss): boolean => place.type.name !== 'pathItem' || !reason.cause;
    this.losses = new Map(
      view
        .losses()
        .filter(isTold)
        .map((loss) => [loss.place, loss]),
    );
    this.affected = new Map(view.removed().map(({ pointer, affects }) => [pointer, affects]));
    this.width = [...this.losses.values()].reduce((widest, loss) => Math.max(widest, kindOf(loss).length), 0);
  }

  /** @param warnings Their heading, and their lines. */
  lines(warnings: readonly string[]): string[] {
    const { paint } = this;
    const decisions = new Map<Place, Loss[]>();
    for (const loss of this.losses.values()) append(decisions, this.decisionBehind(loss), loss);
    const byRule = new Map<string, [Place, Loss[]][]>();
    for (const decision of decisions) append(byRule, headingOf(decision[1][0]!.reason), decision);
    const sections = [...byRule]
      .sort(([a], [b]) => Number(a === 'unreachable') - Number(b === 'unreachable'))
      .map(([rule, list]) => [
        `${paint('bold', printable(rule))} ${paint('dim', `(${count(list.length, 'part')})`)}`,
        ...this.some(list, SHOWN_PER_REASON, '  ', (decision) => this.decision(...decision)),
      ]);
    const unmarked = [...this.losses.values()].filter((loss) => loss.reason.cause && this.isMissed(loss));
    const withCause = (loss: Loss): string[] => [
      `${this.line(loss, '  ')}${paint('dim', `  with ${this.name(this.decisionBehind(loss))}`)}`,
    ];
    if (unmarked.length > 0)
      sections.push([
        paint('yellow', 'Removed from visible parts, without a marker of its own'),
        ...this.some(unmarked, SHOWN_PER_REASON, '  ', withCause),
      ]);
    if (warnings.length > 0)
      sections.push(warnings.map((line, index) => (index === 0 ? paint('yellow', line) : printable(line))));
    return [...(this.losses.size === 0 ? [['Nothing is removed.']] : []), ...sections].flatMap((lines) => [
      ...lines,
      '',
    ]);
  }

  /** A decision, and under it what followed. Its own part may stay: a tag or a path whose marker hid operations. */
  private decision(place: Place, losses: readonly Loss[]): string[] {
    const own = this.losses.get(place) ?? { place, reason: losses[0]!.reason };
    const others = losses.filter((loss) => loss !== own && !this.isMissed(loss));
    return [
      this.line(own, '  '),
      ...this.some(others, SHOWN_PER_DECISION, '    ', (loss) => [this.paint('dim', this.line(loss, '    '))]),
    ];
  }

  private isMissed(loss: Loss): boolean {
    const { place } = loss;
    const isBody = place.key === 'schema' && place.parent?.type.name === 'response';
    return (MISSED.has(kindOf(loss)) || isBody) && !place.isComponent && this.decisionBehind(loss) !== place;
  }

  /** Follows causes to the part that a rule or a marker named. */
  private decisionBehind(loss: Loss): Place {
    const seen = new Set([loss.place]);
    let place = loss.place;
    for (let next = loss.reason.cause; next && !seen.has(next); next = this.causeOf(next)) seen.add((place = next));
    // The cause of a hidden value in an example is the schema that lists it.
    const values = this.losses.has(place) ? [] : place.keywordEntries('enum').filter((entry) => this.losses.has(entry));
    return values.find(({ value }) => value === loss.place.value) ?? values[0] ?? place;
  }

  /** What lies in a removed part is not listed, but has its cause all the same. */
  private causeOf(place: Place): Place | undefined {
    const listed = this.losses.get(place);
    return listed ? listed.reason.cause : this.view.reasonFor(place)?.cause;
  }

  private line(loss: Loss, indent: string): string {
    const also = this.affected.get(loss.place.pointer)?.map((pointer) => pointer.slice(pointer.lastIndexOf('/') + 1));
    const note = also ? `  (also in ${printable(also.join(', '))})` : '';
    return `${indent}${this.paint('cyan', kindOf(loss).padEnd(this.width + 4 - indent.length))}  ${this.name(loss.place)}${note}`;
  }

  private name(place: Place): string {
    return printable(nameOf(this.source, place) || 'the document');
  }

  private some<T>(items: readonly T[], most: number, indent: string, linesOf: (item: T) => string[]): string[] {
    const shown = this.all ? items : items.slice(0, most);
    const rest = items.length - shown.length;
    return [
      ...shown.flatMap(linesOf),
      ...(rest > 0 ? [this.paint('dim', `${indent}and ${rest} more (--all lists them)`)] : []),
    ];
  }
}
