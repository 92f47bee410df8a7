import type { Warning } from '../errors.js';
import { DocumentIndex } from '../openapi/document-index.js';
import { CONVENTIONS } from '../rules/conventions.js';
import { MarkerKeys } from '../rules/marker-names.js';
import { validate, type JsonSchema } from '../rules/validate.js';
import { viewOf } from '../views/view.js';
import { actionsOf, type Action, type Overlay } from './actions.js';
import { Draft } from './draft.js';
import { noteRemovals } from './follow-up.js';
import { harmDone } from './harm.js';
import { keepRequiredFields } from './required.js';

/** The options of `applyOverlay`. */
export interface OverlayOptions {
  /** Follow up what `remove` took as if a marker had hidden it. */
  mend?: boolean | undefined;
  /** Told of each target that matches nothing, of each invalid update, and of what mending warns of. Default: `console.warn`. */
  onWarning?: ((warning: Warning) => void) | undefined;
}

const OPTIONS: JsonSchema = {
  type: 'object',
  properties: { mend: { type: 'boolean' }, onWarning: { type: 'function' } },
  additionalProperties: false,
};

/**
 * Applies an overlay (1.0, 1.1 or 1.2), and gives a new document.
 *
 * @throws {@link SieveError} `invalid-overlay` for a wrong action or query, and `limit-exceeded` if it adds too much.
 * @example
 * const actions = [{ target: '$.components.schemas.User.properties.hash', remove: true }];
 * const result = applyOverlay(document, { overlay: '1.1.0', actions }, { mend: true });
 */
export function applyOverlay<T extends object>(document: T, overlay: Overlay, options: OverlayOptions = {}): T {
  validate(options, OPTIONS, 'options');
  const { mend = false, onWarning = ({ message }) => console.warn(`openapi-sieve: ${message}`) } = options;
  const draft = new Draft(document);
  const idle = applyActions(draft, actionsOf(overlay), mend);
  for (const warning of [
    ...idle,
    ...keepRequiredFields(draft),
    ...harmDone(document, draft, new MarkerKeys({}, CONVENTIONS)),
  ])
    onWarning(warning);
  if (!mend || !noteRemovals(draft)) return draft.document as T;
  const view = viewOf(new DocumentIndex(draft.document), { markers: false, sweep: 'orphaned' });
  for (const warning of view.warnings()) onWarning(warning);
  return view.document as T;
}

export function applyActions(draft: Draft, actions: readonly Action[], mend: boolean): Warning[] {
  const unmatched = actions.filter((action) => !draft.apply(action, mend));
  return unmatched.map(({ label, query }) => ({
    code: 'unmatched-selector',
    pointer: '',
    message: `overlay ${label} matches nothing.`,
    name: query,
  }));
}
