import { SieveError } from '../errors.js';
import { dialectOf } from '../openapi/dialect.js';
import { allRulesOf, checkRequireRoles } from '../views/documents.js';
import { checkEntries } from '../rules/rulebook.js';
import { DOCUMENTS_SCHEMA, FEATURES_SCHEMA, RULES_SCHEMA, SPLIT_SCHEMA } from '../rules/schema.js';
import { suggest } from '../rules/suggest.js';
import type { DocumentOptions, Features, Rules, SplitOptions, Viewer } from '../rules/types.js';
import { validate, type JsonSchema } from '../rules/validate.js';
import type { GivenViewer } from './auth/authenticator.js';
import type { AppUser, CallbackContext, ErrorHook } from './exchange.js';
import type { WarningHook } from './views/warnings.js';

/** A function that tells who is looking. What it returns is passed on to `features` and `rulesFor`. */
export interface Authenticate<User, Context> {
  (request: Request, context: Context): Given<User> | Promise<Given<User>>;
  /** The `WWW-Authenticate` value that asks for its kind of credential. */
  challenge?: string;
}

/** A user, or nothing for an anonymous reader. */
type Given<User> = User | GivenViewer | null | undefined;

/** What the docs handler and the feature guard both take. */
export interface SharedOptions<User = AppUser, Context = CallbackContext> {
  /** A document, or a function that gives the current one. Return a new object when it changes; never edit the old. */
  document: object | (() => object | Promise<object>);
  /** The rules for every reader. */
  rules?: Rules | undefined;
  /** Who is looking: one function, or a list of which the first viewer wins. Asked on every request. */
  authenticate?: Authenticate<User, Context> | readonly Authenticate<never, Context>[] | undefined;
  /** The feature flags. A function is asked on every request; `viewer` is null for an anonymous one. */
  features?:
    | Features
    | ((request: Request, viewer: (User & Viewer) | null, context: Context) => Features | Promise<Features>)
    | undefined;
  /** Called with whatever made a request fail. The reply does not wait for it. Default: `console.error`. */
  onError?: ErrorHook | undefined;
}

/** The settings of the documentation page. */
export interface PageOptions {
  /** The title of the browser's tab until a document has loaded. */
  title?: string | undefined;
  /** Whether "Stay signed in" starts out ticked. It keeps credentials in the browser's localStorage. */
  persistAuthorization?: boolean | undefined;
  /** Passed to Swagger UI's `initOAuth`. Readers can see it. */
  oauth?: Readonly<Record<string, unknown>> | undefined;
  /** A folder or a URL that has the files of swagger-ui-dist. Default: the installed package. */
  assets?: string | URL | undefined;
  /** More Swagger UI settings, as plain data: `{ docExpansion: 'none' }`. */
  swaggerUi?: Readonly<Record<string, unknown>> | undefined;
}

/** The rules that may differ from one reader to the next. */
export type ReaderRules = Pick<Rules, 'audiences' | 'internal' | 'version'>;

/** The fields of a user without a type of its own are `unknown`, so they are checked when the request comes. */
type RulesFrom<User> =
  (string extends keyof User ? { [Rule in keyof ReaderRules]?: unknown } : ReaderRules) | null | undefined;

/** The options of `createDocsHandler`. */
export interface DocsOptions<User = AppUser, Context = CallbackContext> extends SharedOptions<User, Context> {
  /** Rules for one reader, laid over the shared ones. Asked on every request; `viewer` is null for an anonymous one. */
  rulesFor?:
    | ((
        viewer: (User & Viewer) | null,
        request: Request,
        context: Context,
      ) => RulesFrom<User> | Promise<RulesFrom<User>>)
    | undefined;
  /** Called once for each distinct warning of each document, after the reply. Default: `console.warn`. */
  onWarning?: WarningHook | undefined;
  /** False for a host that compresses by itself. Default: true. */
  compress?: boolean | undefined;
  /** The path under which the page and the documents are served. Default: `'/docs'`. */
  basePath?: string | undefined;
  /** Named documents, as in the config file. */
  documents?: Readonly<Record<string, DocumentOptions>> | undefined;
  /** One more named document for each group, tag, version or audience. */
  split?: SplitOptions | undefined;
  /** An anonymous request gets a challenge on every route. Default: it gets the anonymous view. */
  requireSignIn?: boolean | undefined;
  /** How many bytes of finished views to keep. Default: 64 MB. */
  cacheBytes?: number | undefined;
  /** The settings of the documentation page. */
  page?: PageOptions | undefined;
}

const FUNCTION: JsonSchema = { type: 'function' };

export const SHARED_FIELDS: Record<keyof SharedOptions, JsonSchema> = {
  document: { anyOf: [{ type: 'object' }, FUNCTION] },
  rules: { type: 'object' },
  authenticate: { anyOf: [FUNCTION, { type: 'array', items: FUNCTION }] },
  features: { anyOf: [...(FEATURES_SCHEMA.anyOf ?? []), FUNCTION] },
  onError: FUNCTION,
};

const PAGE_FIELDS: Record<keyof PageOptions, JsonSchema> = {
  title: { type: 'string' },
  persistAuthorization: { type: 'boolean' },
  oauth: { type: 'object' },
  swaggerUi: { type: 'object' },
  assets: { type: 'string', minLength: 1 },
};

export const DOCS_FIELDS: Record<keyof DocsOptions, JsonSchema> = {
  ...SHARED_FIELDS,
  basePath: { type: 'string', title: 'a path that starts with "/"', pattern: '^(/[^?#]*)?$' },
  documents: DOCUMENTS_SCHEMA,
  // A config file's `split` can be passed on as it is.
  split: {
    ...SPLIT_SCHEMA,
    properties: { ...SPLIT_SCHEMA.properties, outDir: { type: 'string' }, format: { type: 'string' } },
  },
  rulesFor: FUNCTION,
  onWarning: FUNCTION,
  compress: { type: 'boolean' },
  requireSignIn: { type: 'boolean' },
  cacheBytes: { type: 'number' },
  page: { type: 'object', properties: PAGE_FIELDS, additionalProperties: false },
};

/** A mistake in the options stops the server from starting, rather than each request. */
export function checkOptions(
  options: SharedOptions & Pick<DocsOptions, 'documents' | 'page'>,
  properties: Record<string, JsonSchema>,
): void {
  const comparable =
    options?.page?.assets instanceof URL
      ? { ...options, page: { ...options.page, assets: options.page.assets.href } }
      : options;
  validate(comparable, { type: 'object', properties, additionalProperties: false, required: ['document'] }, 'options');
  validate(options.rules ?? {}, RULES_SCHEMA, 'rules');
  checkRequireRoles(options.documents, 'options');
  for (const rules of allRulesOf(options)) checkEntries(rules);
  if (typeof options.document === 'object') dialectOf(options.document);
}

/** Checks the options of an authenticator: a misspelled `audience` must not mean "any audience". */
export function checkKeys(
  name: string,
  options: unknown,
  known: readonly string[],
  required: readonly string[] = [],
): void {
  const given = typeof options === 'object' && options !== null ? (options as Record<string, unknown>) : {};
  const unknown = Object.keys(given).find((key) => !known.includes(key));
  if (unknown) throw badOption(name, `"${unknown}" is unknown. ${suggest(unknown, known)}`);
  const missing = required.find((key) => !given[key] || (Array.isArray(given[key]) && given[key].length === 0));
  if (missing) throw badOption(name, `"${missing}" is missing or empty.`);
}

export function badOption(name: string, problem: string): SieveError {
  return new SieveError('invalid-options', `Invalid options for ${name}: ${problem}`);
}
