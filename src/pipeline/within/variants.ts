// The variants that each unit is needed in: one for each set of marks with which some operation uses it.
import type { Warning } from '../../errors.js';
import type { DocumentIndex } from '../../openapi/document-index.js';
import { remember } from '../../openapi/json.js';
import type { Operation } from '../../openapi/operations.js';
import type { Place } from '../../openapi/place.js';
import { warning } from '../warning.js';
import type { Units } from './units.js';
import type { MarkWays } from './ways.js';

export interface Variant {
  readonly unit: Place;
  readonly marks: readonly MarkWays[];
}

export class Variants {
  readonly all: Variant[] = [];
  /** The parameters of its path, as each operation needs them. */
  readonly pathParameters = new Map<Place, Variant[]>();
  readonly warnings = new Map<Place, Warning>();
  private readonly byUnit = new Map<Place, Map<string, Variant>>();
  /** The marks that pick an operation, under any of its routes. */
  private readonly byOperation = new Map<Place, Set<MarkWays>>();

  constructor(
    { source, operations }: DocumentIndex,
    units: Units,
    private readonly marks: readonly MarkWays[],
  ) {
    for (const mark of marks)
      for (const { place } of mark.operations) remember(this.byOperation, place, () => new Set<MarkWays>()).add(mark);
    for (const operation of operations.routes.flatMap((route) => route.operations)) this.addOperation(operation, units);
    for (const { unit } of units.usesOf(source.root)) this.usedWith(unit, []);
    // The list grows while it is read.
    for (const { unit, marks: own } of this.all) for (const use of units.usesOf(unit)) this.usedWith(use.unit, own);
  }

  /** False for the only variant of a unit, and for the one without marks. Those stay where they are. */
  isCopy({ unit, marks }: Variant): boolean {
    return marks.length > 0 && (this.byUnit.get(unit)?.size ?? 0) > 1;
  }

  /** The variant that a user with these marks gets. */
  usedWith(unit: Place, marks: readonly MarkWays[]): Variant {
    const wanted = marks.filter(({ onTheWay }) => onTheWay.has(unit));
    if (unit.isTopLevel) return this.variant(unit, wanted);
    // It has no name to be copied under, so all its users share it, and so does the operation that it lies in.
    const host = unit.closest((above) => this.byOperation.has(above) || above.type.name === 'operation');
    const ofHost = [...((host && this.byOperation.get(host)) ?? [])];
    const all = this.marks.filter(
      (mark) => mark.onTheWay.has(unit) || (ofHost.includes(mark) && mark.onTheWay.has(host ?? unit)),
    );
    if (all.length > wanted.length || (host && all.some((mark) => !ofHost.includes(mark)))) this.warnOfShared(unit);
    return this.variant(unit, all);
  }

  private addOperation(operation: Operation, units: Units): void {
    const { place } = operation;
    const marks = [...(this.byOperation.get(place) ?? [])];
    const variantOf = (unit: Place): Variant =>
      this.variant(
        unit,
        marks.filter(({ onTheWay }) => onTheWay.has(unit)),
      );
    const parameters = units.pathParametersOf(operation).map(variantOf);
    this.pathParameters.set(place, parameters);
    const isForOtherRoute = (mark: MarkWays): boolean => !mark.operations.has(operation);
    if ([variantOf(place), ...parameters].some((variant) => variant.marks.some(isForOtherRoute)))
      this.warnOfShared(place);
  }

  private variant(unit: Place, marks: readonly MarkWays[]): Variant {
    const variants = remember(this.byUnit, unit, () => new Map<string, Variant>());
    return remember(variants, marks.map(({ position }) => position).join(), () => {
      this.all.push({ unit, marks });
      return this.all.at(-1) as Variant;
    });
  }

  private warnOfShared(unit: Place): void {
    const message =
      'Operations outside "within" share this part, and it is no component that could be copied, so the mark counts for them too.';
    this.warnings.set(unit, warning('meaning-changed', unit, message));
  }
}
