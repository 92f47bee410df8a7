import { applyOverlay } from 'openapi-sieve/overlay';
import { expect } from 'vitest';
import { freeze } from './documents.js';

export const overlayOf = (actions, version = '1.1.0') =>
  freeze({ overlay: version, info: { title: 'T', version: '1' }, actions });

/** Any warning fails the test, unless it passes an `onWarning`. */
export const apply = (document, actions, { version, ...options } = {}) =>
  applyOverlay(freeze(document), overlayOf(actions, version), { onWarning: expect.unreachable, ...options });
export const remove = (target) => ({ target, remove: true });
