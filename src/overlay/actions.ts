// Reads an overlay: checks it, and compiles its queries.
import { JSONPathEnvironment, JSONPathError, type FilterFunction, type JSONPathQuery } from 'json-p3';
import { LIMITS } from '../limits.js';
import { isExtensionKey, isObject } from '../openapi/json.js';
import { fromPointer, percentDecode, toPointer } from '../openapi/pointer.js';
import { suggest } from '../rules/suggest.js';
import { invalid, validate, type JsonSchema } from '../rules/validate.js';
import { adviceOn } from './dialects.js';

/** A document of the Overlay specification, 1.0, 1.1 or 1.2. */
export interface Overlay {
  /** The version of the Overlay specification, such as `1.1.0`. */
  overlay: string;
  /** What the overlay is for. It has no effect on the result. */
  info?: { title: string; version: string; description?: string };
  /** It is never read or fetched. */
  extends?: string;
  /** The overlay's own address. It has no effect on the result. Since Overlay 1.2. */
  $self?: string;
  /** Actions without a target, for `$ref` to use. Since Overlay 1.2. */
  components?: {
    actions?: Readonly<Record<string, { description?: string; fields?: Omit<OverlayAction, 'target' | '$ref'> }>>;
  };
  /** The edits. Each is applied to the result of the one before. */
  actions: readonly OverlayAction[];
}

/** One edit of an overlay. */
export interface OverlayAction {
  /** A JSONPath query (RFC 9535). */
  target: string;
  /** `#/components/actions/name`. That action's fields count, unless this one has them too. Since Overlay 1.2. */
  $ref?: string;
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
  /** The keys under which a field of it is written in the overlay. */
  keysOf(field: keyof OverlayAction): string[];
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
    overlay: { type: 'string', title: 'a version from "1.0.0" to "1.2.0"', pattern: '^1\\.[012](\\.\\d+)?$' },
    info: { type: 'object' },
    extends: text,
    $self: text,
    components: {
      type: 'object',
      properties: { actions: { type: 'object', additionalProperties: { type: 'object' } } },
    },
    actions: { type: 'array' },
  },
  required: ['overlay', 'actions'],
  additionalProperties: false,
};
const FIELDS: JsonSchema = {
  type: 'object',
  properties: { description: text, update: text, copy: text, remove: { type: 'boolean' } },
  additionalProperties: false,
};
const ACTION: JsonSchema = {
  ...FIELDS,
  properties: { target: text, $ref: text, ...FIELDS.properties },
  required: ['target'],
};
const REUSABLE: JsonSchema = { ...FIELDS, properties: { description: text, fields: { type: 'object' } } };

const environment = new JSONPathEnvironment({ maxRecursionDepth: LIMITS.depth + 2 });
// By RFC 9535, these are false for what is no string. json-p3 would test the text that such a value turns into.
for (const name of ['match', 'search']) {
  const own = environment.functionRegister.get(name) as FilterFunction;
  const call = (value: unknown, pattern: unknown): unknown => typeof value === 'string' && own.call(value, pattern);
  environment.functionRegister.set(name, { argTypes: own.argTypes, returnType: own.returnType, call });
}

/** @param name What to call the overlay in labels. */
export function actionsOf(given: unknown, name = ''): Action[] {
  validate(checkable(given), OVERLAY, 'overlay');
  const overlay = given as Overlay;
  const { overlay: version, actions } = overlay;
  if (actions.length === 0) throw invalid('overlay', '/actions', 'it must not be empty.');
  const early = version.startsWith('1.2')
    ? undefined
    : (['$self', 'components'] as const).find((key) => key in overlay);
  if (early) throw invalid('overlay', `/${early}`, 'it needs "overlay: 1.2.0".');
  const legacy = version.startsWith('1.0');
  return actions.map((own, index): Action => {
    validate(checkable(own, 'update'), ACTION, 'overlay', `/actions/${index}`);
    const reused = own.$ref === undefined ? undefined : reusedBy(overlay, own.$ref, index);
    const action = { ...reused?.fields, ...own };
    const { target, update, copy, remove = false } = action;
    const keysOf: Action['keysOf'] = (field) => [
      ...(reused && !(field in own) ? reused.keys : ['actions', String(index)]),
      field,
    ];
    const fail: Action['fail'] = (field, problem) => {
      throw invalid('overlay', toPointer(keysOf(field)), problem);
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
      keysOf,
      query: target,
      target: compile('target'),
      copy: copy === undefined ? undefined : compile('copy'),
      ...{ update, remove, legacy, fail },
    };
  });
}

function reusedBy({ components }: Overlay, reference: string, index: number): { keys: string[]; fields: object } {
  const reusable = components?.actions ?? {};
  const [, , name = ''] = /^#\/components\/actions\/[^/]+$/.test(reference)
    ? fromPointer(percentDecode(reference))
    : [];
  if (!Object.hasOwn(reusable, name)) {
    const known = Object.keys(reusable).map((key) => `#${toPointer(['components', 'actions', key])}`);
    throw invalid(
      'overlay',
      `/actions/${index}/$ref`,
      `it names no action in components.actions. ${suggest(reference, known)}`,
    );
  }
  const keys = ['components', 'actions', name, 'fields'];
  const fields = reusable[name]?.fields ?? {};
  validate(checkable(reusable[name]), REUSABLE, 'overlay', toPointer(keys.slice(0, -1)));
  validate(checkable(fields, 'update'), FIELDS, 'overlay', toPointer(keys));
  return { keys, fields };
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
