// The edges of the sweep: following one keeps its target in the document.
import type { Place } from '../openapi/place.js';
import { isExternal } from '../openapi/source.js';
import type { Pass } from './pass.js';

/** Keeps a part, and the components that it lies in, as far up as they are visible. */
export function reach(pass: Pass, target: Place): void {
  if (pass.visited.get(target)) return;
  for (let place: Place | undefined = target; place?.parent?.parent; place = place.parent) {
    if (place.type.markable && pass.visibility.hidden(place)) break;
    if (place.isComponent) pass.reached.push(place);
  }
  if (!target.isComponent) pass.strays.push(target);
}

/** Follows the reference in `holder[key]`, or warns that it leads nowhere. */
export function follow(pass: Pass, holder: Place, key: string, target: Place | undefined): void {
  if (target) {
    pass.references.push({ holder, key, target });
    reach(pass, target);
  } else if (!holder.type.opaque) {
    warnOfDeadEnd(pass, holder, key);
  }
}

export function warnOfDeadEnd({ report }: Pass, holder: Place, key: string): void {
  const text = String(holder.fields[key]);
  if (isExternal(text) && /[./:]/.test(text)) {
    report.warn(
      'external-reference',
      holder,
      `"${text}" is outside the document. It stays as it is, and is not filtered.`,
    );
  } else {
    report.warn('broken-reference', holder, `"${text}" leads nowhere in the input. It stays as it is.`);
  }
}

/** Keeps the schemes that a security requirement names. */
export function reachSchemes(pass: Pass, requirement: Place): void {
  for (const name in requirement.fields) {
    const scheme = pass.source.resolveName(name, 'securityScheme', requirement);
    if (scheme) reach(pass, scheme);
    else
      pass.report.warn('broken-reference', requirement, `The security scheme "${name}" is not declared in the input.`);
  }
}
