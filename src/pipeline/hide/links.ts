// A link goes with the operation that it leads to.
import type { Place } from '../../openapi/place.js';
import { because, UNREACHABLE, type Reason } from '../../rules/judge.js';
import type { Subject } from '../subject.js';
import type { RouteVerdicts } from './routes.js';
import type { Verdicts } from './verdicts.js';

export class Links {
  private shown: Set<Place> | undefined = undefined;

  constructor(
    private readonly subject: Subject,
    private readonly routes: RouteVerdicts,
    private readonly parts: Verdicts,
  ) {}

  /** The operation that a link names, if the input has it. Of several with one id, a shown one. */
  target(link: Place): Place | undefined {
    const { source, operations } = this.subject.index;
    const { operationId, operationRef } = link.fields;
    if (typeof operationRef === 'string')
      return source.resolve(operationRef, link) ?? operations.throughRoute(operationRef);
    const named = typeof operationId === 'string' ? operations.withId(operationId) : [];
    return (named.findLast(({ place }) => this.isShown(place)) ?? named[0])?.place;
  }

  verdict(link: Place): Reason | undefined {
    const { parts } = this;
    const target = this.target(link);
    if (!target) return undefined;
    const { operationRef } = link.fields;
    const route =
      typeof operationRef === 'string' && this.subject.index.source.resolve(operationRef.replace(/\/[^/]*$/, ''), link);
    const lost = route && parts.hidden(route) ? route : undefined;
    if (!lost && (target.type.name !== 'operation' || this.isShown(target)) && !(operationRef && parts.hidden(target)))
      return undefined;
    const hidden = target.closest((place) => !!place.parent && !!parts.hidden(place)) ?? lost;
    return because((hidden && parts.hidden(hidden)) ?? UNREACHABLE, target);
  }

  private isShown(operation: Place): boolean {
    if (!this.shown) {
      const { index, rulebook } = this.subject;
      const isVisible = (place: Place): boolean => !this.parts.hidden(place);
      const kept = index.operations.spare.filter(({ layers }) =>
        layers[0].closest((place) => place.isComponent && rulebook.keep.component(place)),
      );
      const operations = index.operations.follow(
        [...this.routes.shown.map(({ route }) => route), ...kept],
        (route) =>
          route.kind === 'callback'
            ? route.operations.filter(({ place }) => isVisible(place))
            : (this.routes.decisionAt(route.layers[0])?.shown ?? []),
        isVisible,
      );
      this.shown = new Set(operations.map(({ place }) => place));
    }
    return this.shown.has(operation);
  }
}
