// A security requirement may ask for a scope that only a hidden OAuth flow offers.
import type { Warning } from '../../errors.js';
import { asList, valueText } from '../../openapi/json.js';
import type { Outcome } from '../reach/outcome.js';
import { warning } from '../warning.js';

export function* scopesOfHiddenFlows({ subject, reached, verdicts }: Outcome): Generator<Warning> {
  for (const { kind, site, key, target } of reached.edges) {
    const flows = kind === 'scheme' && target ? subject.index.source.deref(target).entries('flows') : [];
    if (!flows.some((flow) => verdicts.hidden(flow))) continue;
    for (const scope of asList(site.place.fields[key]).map(valueText)) {
      const offering = flows.filter((flow) => flow.at(['scopes', scope]));
      if (offering.length === 0 || !offering.every((flow) => verdicts.hidden(flow))) continue;
      const message = `The scope "${scope}" of a hidden OAuth flow is left in this requirement. Hide the operation too, or remove the requirement with an overlay.`;
      yield warning('leftover-name', site.place, message, scope);
    }
  }
}
