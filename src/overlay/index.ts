export type { Overlay, OverlayAction } from './actions.js';
export { applyOverlay } from './apply.js';
export type { OverlayOptions } from './apply.js';
