// Links and callbacks name parameters and properties in runtime expressions, such as `$response.body#/id`.
// https://spec.openapis.org/oas/v3.1.1#runtime-expressions
import { isObject, valueText } from '../../openapi/json.js';
import { pathItemOf } from '../../openapi/operations.js';
import type { Place } from '../../openapi/place.js';
import { fromPointer, percentDecode } from '../../openapi/pointer.js';
import type { Source } from '../../openapi/source.js';
import { ITEMS } from '../../openapi/traits.js';
import type { Reason } from '../../rules/judge.js';
import type { Loss } from '../loss.js';
import type { Cleaner } from './examples/cleaner.js';
import type { Links } from './links.js';
import type { Verdicts } from './verdicts.js';

const EXPRESSION = /\$(request|response)\.(?:body#(\/[^\s}]*)|(query|header|path)\.([^\s}]+))/g;
/** The same where a name or a pointer holds a space. It then runs to a closing brace, or to the end. */
const WITH_SPACES = /\$(request|response)\.(?:body#(\/[^}]*)|(query|header|path)\.([^}]+))/g;

export class Expressions {
  /** The arguments of links that name something hidden. */
  readonly arguments: Loss[] = [];
  /** The callbacks whose URL does. */
  readonly callbacks: Loss[] = [];

  constructor(
    private readonly source: Source,
    private readonly verdicts: Verdicts,
    private readonly links: Links,
    private readonly cleaner: Cleaner,
  ) {}

  search(operation: Place): void {
    const { responses } = operation.fields;
    const mayLink = (response: unknown): boolean =>
      isObject(response) && (response.links ?? response.$ref) !== undefined;
    const linking = isObject(responses) && Object.values(responses).some(mayLink);
    for (const response of linking ? this.shown(operation.entries('responses')) : []) {
      for (const link of this.shown(response.entries('links'))) this.inLink(link, operation, response);
    }
    for (const callback of this.shown(operation.entries('callbacks'))) {
      for (const item of callback.children()) {
        const isShown = item.type.name === 'pathItem' && !this.verdicts.hidden(item);
        const reason = isShown && this.check(String(item.key), operation, undefined);
        if (reason) this.callbacks.push({ place: item, reason });
      }
    }
  }

  private inLink(link: Place, operation: Place, response: Place): void {
    const { verdicts, cleaner } = this;
    const target = this.links.target(link);
    for (const argument of link.entries('parameters')) {
      const key = String(argument.key);
      const named =
        target && this.parameterVerdict(target, (location, name) => key === name || key === `${location}.${name}`);
      const reason = named ?? this.checkData(argument, operation, response);
      if (reason) this.arguments.push({ place: argument, reason, kind: 'linkParameter', collapses: true });
    }
    const body = link.child('requestBody');
    if (!body) return;
    const targetBody = target?.child('requestBody');
    const literal = !(typeof body.value === 'string' && body.value.startsWith('$'));
    const reason =
      this.checkData(body, operation, response) ??
      (targetBody && verdicts.asCause(targetBody)) ??
      (literal
        ? this.bodySchemas(targetBody)
            .map((schema) => cleaner.clean(body, [schema]))
            .find(Boolean)
        : undefined);
    if (reason) cleaner.discarded.push({ place: body, reason, kind: 'requestBody' });
  }

  /** Removes the inner values that hold a hidden name; gives a reason when the value itself does. */
  private checkData(data: Place, operation: Place, response: Place): Reason | undefined {
    if (typeof data.value === 'string') return this.check(data.value, operation, response);
    for (const child of data.children()) {
      const reason = this.checkData(child, operation, response);
      if (reason) this.cleaner.discarded.push({ place: child, reason, kind: 'linkParameter' });
    }
    return undefined;
  }

  private check(text: string, operation: Place, response: Place | undefined): Reason | undefined {
    for (const [, side, pointer, location, name = ''] of [
      ...text.matchAll(EXPRESSION),
      ...text.matchAll(WITH_SPACES),
    ]) {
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
        if (location === 'query') reason ??= this.queryStringVerdict(operation, name);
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
    const { finder } = this.cleaner;
    const shown = schemas.filter((schema) => !this.verdicts.hidden(schema));
    let described = finder.describe(finder.locationOf(shown.length > 0 ? shown : schemas), undefined);
    for (const key of keys) {
      if (described.hidden) break;
      const indexed = /^\d+$/.test(key) && (described.traits & ITEMS) !== 0;
      described = finder.describe(indexed ? finder.item(described, +key) : finder.property(described, key), undefined);
    }
    return described.hidden;
  }

  private parameterVerdict(operation: Place, matches: (location: string, name: string) => boolean): Reason | undefined {
    const { source } = this;
    const isMeant = (parameter: Place): boolean => {
      const { fields } = source.deref(parameter);
      return matches(valueText(fields.in), valueText(fields.name));
    };
    const own = operation.entries('parameters').filter(isMeant);
    return this.allHidden(own.length > 0 ? own : pathItemOf(operation).entries('parameters').filter(isMeant));
  }

  /** In 3.2, one parameter may describe the whole query, with a property for each name. */
  private queryStringVerdict(operation: Place, name: string): Reason | undefined {
    const parameters = [operation, pathItemOf(operation)].flatMap((holder) => holder.entries('parameters'));
    const whole = parameters.find((parameter) => this.source.deref(parameter).fields.in === 'querystring');
    return whole && (this.verdicts.asCause(whole) ?? this.pathVerdict(this.bodySchemas(whole, true), [name]));
  }

  private bodySchemas(body: Place | undefined, hiddenToo = false): Place[] {
    const { source, verdicts } = this;
    const schemas = (body ? source.deref(body).entries('content') : []).flatMap(
      (one) => source.deref(one).child('schema') ?? [],
    );
    return hiddenToo ? schemas : schemas.filter((schema) => !verdicts.hidden(schema));
  }

  private allHidden(parts: readonly Place[]): Reason | undefined {
    const [first] = parts;
    return first && parts.every((part) => this.verdicts.hidden(part)) ? this.verdicts.asCause(first) : undefined;
  }

  private shown(parts: readonly Place[]): Place[] {
    return parts.filter((part) => !this.verdicts.hidden(part)).map((part) => this.source.deref(part));
  }
}
