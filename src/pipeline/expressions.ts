// Links and callbacks name parameters and properties in runtime expressions, such as `$response.body#/id`.
// https://spec.openapis.org/oas/v3.1.1#runtime-expressions
import { isObject, valueText } from '../openapi/json.js';
import type { Place } from '../openapi/place.js';
import { fromPointer, percentDecode } from '../openapi/pointer.js';
import { because, type Reason } from '../rules/judge.js';
import type { Cleaner } from './cleaner.js';
import { describedBy } from './description.js';
import type { Pass } from './pass.js';
import { layerOf } from './selection.js';

const EXPRESSION = /\$(request|response)\.(?:body#(\/[^\s}]*)|(query|header|path)\.([^\s}]+))/g;

export class Expressions {
  constructor(
    private readonly pass: Pass,
    private readonly cleaner: Cleaner,
  ) {}

  /** Takes hidden names out of an operation's links, and removes its callbacks whose URL has one. */
  mend(operation: Place): void {
    const { pass } = this;
    const { responses } = operation.fields;
    const mayLink = (response: unknown): boolean =>
      isObject(response) && (response.links ?? response.$ref) !== undefined;
    const linking = pass.hasLinks && isObject(responses) && Object.values(responses).some(mayLink);
    for (const response of linking ? this.shown(operation.entries('responses')) : []) {
      for (const link of this.shown(response.entries('links'))) this.mendLink(link, operation, response);
    }
    for (const callback of this.shown(operation.entries('callbacks'))) {
      for (const item of callback.children()) {
        const reason = item.type.name === 'pathItem' && this.check(String(item.key), operation, undefined);
        if (reason) pass.force(item, reason);
      }
    }
  }

  private mendLink(link: Place, operation: Place, response: Place): void {
    const { pass, cleaner } = this;
    const target = pass.census.linkTarget(link);
    for (const argument of link.entries('parameters')) {
      const key = String(argument.key);
      const named =
        target && this.parameterVerdict(target, (location, name) => key === name || key === `${location}.${name}`);
      const reason = named ?? this.checkData(argument, operation, response);
      if (reason) pass.removeEntry(argument, reason, 'linkParameter');
    }
    const body = link.child('requestBody');
    if (!body) return;
    const targetBody = target?.child('requestBody');
    const literal = !(typeof body.value === 'string' && body.value.startsWith('$'));
    const reason =
      this.checkData(body, operation, response) ??
      (targetBody && pass.visibility.asCause(targetBody)) ??
      (literal
        ? this.bodySchemas(targetBody)
            .map((schema) => cleaner.clean(body, describedBy([schema])))
            .find(Boolean)
        : undefined);
    if (reason) cleaner.discard(body, reason, 'requestBody');
  }

  /** Removes the inner values that hold a hidden name; gives a reason when the value itself does. */
  private checkData(data: Place, operation: Place, response: Place): Reason | undefined {
    if (typeof data.value === 'string') return this.check(data.value, operation, response);
    for (const child of data.children()) {
      const reason = this.checkData(child, operation, response);
      if (reason) this.cleaner.discard(child, reason, 'linkParameter');
    }
    return undefined;
  }

  private check(text: string, operation: Place, response: Place | undefined): Reason | undefined {
    for (const [, side, pointer, location, name = ''] of text.matchAll(EXPRESSION)) {
      const same = (other: string): boolean =>
        location === 'header' ? other.toLowerCase() === name.toLowerCase() : other === name;
      const responses = response ? [response] : this.shown(operation.entries('responses'));
      let reason: Reason | undefined;
      if (pointer) {
        const bodies = side === 'request' ? [operation.child('requestBody')] : responses;
        reason = this.pathVerdict(
          bodies.flatMap((body) => this.bodySchemas(body, true)),
          fromPointer(percentDecode(pointer)),
        );
      } else if (side === 'request') {
        reason = this.parameterVerdict(operation, (where, other) => where === location && same(other));
      } else {
        reason = this.allHidden(
          responses.flatMap((one) => one.entries('headers')).filter(({ key }) => same(String(key))),
        );
      }
      if (reason) return reason;
    }
    return undefined;
  }

  private pathVerdict(schemas: readonly Place[], keys: readonly string[]): Reason | undefined {
    const { describer } = this.cleaner;
    const shown = schemas.filter((schema) => !this.pass.visibility.hidden(schema));
    let description = describer.expand(describedBy(shown.length > 0 ? shown : schemas), undefined);
    for (const key of keys) {
      if (description.hidden) break;
      const indexed = /^\d+$/.test(key) && description.schemas.some(({ fields }) => fields.items ?? fields.prefixItems);
      description = describer.expand(
        indexed ? describer.item(description, +key) : describer.property(description, key),
        undefined,
      );
    }
    return description.hidden;
  }

  private parameterVerdict(operation: Place, matches: (location: string, name: string) => boolean): Reason | undefined {
    const { source } = this.pass;
    const isMeant = (parameter: Place): boolean => {
      const { fields } = source.deref(parameter);
      return matches(valueText(fields.in), valueText(fields.name));
    };
    const own = operation.entries('parameters').filter(isMeant);
    return this.allHidden(own.length > 0 ? own : layerOf(operation).entries('parameters').filter(isMeant));
  }

  private bodySchemas(body: Place | undefined, hiddenToo = false): Place[] {
    const { source, visibility } = this.pass;
    const schemas = (body ? source.deref(body).entries('content') : []).flatMap(
      (one) => source.deref(one).child('schema') ?? [],
    );
    return hiddenToo ? schemas : schemas.filter((schema) => !visibility.hidden(schema));
  }

  private allHidden(parts: readonly Place[]): Reason | undefined {
    const reasons = parts.map((part) => this.pass.visibility.hidden(part));
    return reasons[0] && reasons.every(Boolean) ? because(reasons[0], parts[0]!) : undefined;
  }

  private shown(parts: readonly Place[]): Place[] {
    return parts.filter((part) => !this.pass.visibility.hidden(part)).map((part) => this.pass.source.deref(part));
  }
}
