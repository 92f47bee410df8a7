// Reads an overlay: checks it, and compiles its queries.
import { JSONPathEnvironment, JSONPathError, type JSONPathQuery } from 'json-p3';
import { LIMITS } from '../limits.js';
import { isExtensionKey, isObject } from '../openapi/json.js';
import { invalid, validate, type JsonSchema } from '../rules/validate.js';
import { adviceOn } from './dialects.js';

/** A document of the Overlay specification, 1.0 or 1.1. */
export interface Overlay {
  /** The version of the Overlay specification, such as `1.1.0`. */
  overlay: string;
  /** What the overlay is for. It has no effect on the result. */
  info?: { title: string; version: string; description?: string };
  /** It is never read or fetched. */
  extends?: string;
  /** The edits. Each is applied to the result of the one before. */
  actions: readonly OverlayAction[];
}

/** One edit of an overlay. */
export interface OverlayAction {
  /** A JSONPath query (RFC 9535). */
  target: string;
  /** What the action is for. It has no effect on the result. */
  description?: string;
  /** A value to merge into each target, or to add to a target that is a list. */
  update?: unknown;
  /** A JSONPath query for one value, which is merged in as `update` would be. Since Overlay 1.1. */
  copy?: string;
  /** Remove the targets. It wins over `update` and `copy`. */
  remove?: boolean;
}

export interface Action {
  /** `actions[2] $.paths['/a']`, for `explain` and warnings. */
  readonly label: string;
  readonly index: number;
  /** The target, as it is written. */
  readonly query: string;
  readonly target: JSONPathQuery;
  readonly copy: JSONPathQuery | undefined;
  readonly update: unknown;
  readonly remove: boolean;
  /** The overlay is of version 1.0. */
  readonly legacy: boolean;
  fail(field: keyof OverlayAction, problem: string): never;
}

const text: JsonSchema = { type: 'string' };
const OVERLAY: JsonSchema = {
  type: 'object',
  properties: {
    overlay: { type: 'string', title: 'a version, such as "1.0.0" or "1.1.0"', pattern: '^1\\.[01](\\.\\d+)?$' },
    info: { type: 'object' },
    extends: text,
    actions: { type: 'array' },
  },
  required: ['overlay', 'actions'],
  additionalProperties: false,
};
const ACTION: JsonSchema = {
  type: 'object',
  properties: { target: text, description: text, update: text, copy: text, remove: { type: 'boolean' } },
  required: ['target'],
  additionalProperties: false,
};

const environment = new JSONPathEnvironment({ maxRecursionDepth: LIMITS.depth + 2 });

/** @param name What to call the overlay in labels. */
export function actionsOf(overlay: unknown, name = ''): Action[] {
  validate(checkable(overlay), OVERLAY, 'overlay');
  const { overlay: version, actions } = overlay as Overlay;
  if (actions.length === 0) throw invalid('overlay', '/actions', 'it must not be empty.');
  const legacy = version.startsWith('1.0');
  return actions.map((action, index): Action => {
    validate(checkable(action, 'update'), ACTION, 'overlay', `/actions/${index}`);
    const { target, update, copy, remove = false } = action;
    const fail: Action['fail'] = (field, problem) => {
      throw invalid('overlay', `/actions/${index}/${field}`, problem);
    };
    if (copy !== undefined && update !== undefined) fail('copy', 'an action takes "update" or "copy", not both.');
    if (copy !== undefined && legacy) fail('copy', 'it needs "overlay: 1.1.0".');
    const compile = (field: 'target' | 'copy'): JSONPathQuery => {
      const query = action[field] ?? '';
      try {
        return environment.compile(query);
      } catch (error) {
        if (!(error instanceof JSONPathError || error instanceof RangeError)) throw error;
        const at = error instanceof JSONPathError ? ` at character ${error.token.index + 1}` : '';
        return fail(field, `this is no JSONPath (RFC 9535)${at}: ${adviceOn(query, isValid) ?? error.message}`);
      }
    };
    return {
      label: `${name} actions[${index}] ${target}`.trim(),
      index,
      query: target,
      target: compile('target'),
      copy: copy === undefined ? undefined : compile('copy'),
      ...{ update, remove, legacy, fail },
    };
  });
}

function isValid(query: string): boolean {
  try {
    environment.compile(query);
    return true;
  } catch {
    return false;
  }
}

/** Without the keys that may hold anything: extensions, and `free`. */
function checkable(value: unknown, free?: string): unknown {
  if (!isObject(value)) return value;
  return Object.fromEntries(Object.entries(value).filter(([key]) => key !== free && !isExtensionKey(key)));
}
