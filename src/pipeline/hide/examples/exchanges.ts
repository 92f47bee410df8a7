// Azure's `x-ms-examples`: whole calls of one operation, as `parameters.<name>` and `responses.<status>.body`.
import { valueText } from '../../../openapi/json.js';
import { pathItemOf } from '../../../openapi/operations.js';
import type { Place } from '../../../openapi/place.js';
import { schemasIn } from '../../../openapi/samples.js';
import type { Source } from '../../../openapi/source.js';
import type { Reason } from '../../../rules/judge.js';
import type { Verdicts } from '../verdicts.js';
import type { Cleaner } from './cleaner.js';

export function cleanExchanges(source: Source, verdicts: Verdicts, cleaner: Cleaner, operation: Place): void {
  const discard = (place: Place, reason: Reason | undefined): unknown =>
    reason && cleaner.discarded.push({ place, reason, kind: 'exampleValue' });
  /** @param part The parameter, header, request body or response that the data is a value of. */
  const clean = (data: Place | undefined, part: Place | undefined): void => {
    if (!data || !part || discard(data, verdicts.asCause(part))) return;
    const end = source.deref(part);
    const schemas = [end, ...end.entries('content')].flatMap((holder) => schemasIn(source, holder));
    // In Swagger 2.0, a parameter or a header is its own schema.
    for (const schema of schemas.length > 0 ? schemas : [end]) discard(data, cleaner.clean(data, [schema]));
  };
  const declared = [...pathItemOf(operation).entries('parameters'), ...operation.entries('parameters')];
  const parameters = new Map(declared.map((one) => [valueText(source.deref(one).fields.name).toLowerCase(), one]));

  for (const entry of operation.entries('x-ms-examples')) {
    const end = source.deref(entry);
    const exchange = end.child('value') ?? end;
    for (const argument of exchange.entries('parameters')) {
      // A conversion to OpenAPI 3 turns the body's parameter into the request body, and leaves the example as it was.
      const body = typeof argument.value === 'object' ? operation.child('requestBody') : undefined;
      clean(argument, parameters.get(String(argument.key).toLowerCase()) ?? body);
    }
    for (const reply of exchange.entries('responses')) {
      const response = operation.at(['responses', reply.key]) ?? operation.at(['responses', 'default']);
      if (!response || discard(reply, verdicts.asCause(response))) continue;
      clean(reply.child('body'), response);
      const headers = new Map(
        source
          .deref(response)
          .entries('headers')
          .map((one) => [String(one.key).toLowerCase(), one]),
      );
      for (const header of reply.entries('headers')) clean(header, headers.get(String(header.key).toLowerCase()));
    }
  }
}
