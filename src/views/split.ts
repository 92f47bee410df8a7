// Several documents from one index.
import type { Warning } from '../errors.js';
import type { DocumentIndex } from '../openapi/document-index.js';
import { isObject, type JsonObject } from '../openapi/json.js';
import { distinct } from '../pipeline/check/check.js';
import { run, type View } from '../pipeline/run.js';
import type { Subject } from '../pipeline/subject.js';
import { unaccepted } from '../rules/accept.js';
import type { Group } from '../rules/groups.js';
import type { Rules, SplitOptions } from '../rules/types.js';
import { byPosition, titleIn } from './documents.js';
import { sharesOf } from './shares.js';
import type { ViewOptions } from './view.js';

/** One of the documents that `split` makes. */
export interface SplitDocument<T> {
  /** The name of its group, version, tag or audience. */
  name: string;
  /** The title that its group or tag gives, or else its name. */
  title: string;
  /** The filtered document. */
  document: T;
}

interface SplitRun extends ViewOptions {
  /** Collect the warnings of all documents. */
  readonly warn: boolean;
  /** Make just the document of this name. */
  readonly only?: string | undefined;
  readonly onDocument?: (name: string, index: number, total: number) => void;
}

/** The options and rules have been validated. `strict` is left to the caller. */
export function splitIndex(
  index: DocumentIndex,
  options: SplitOptions,
  rules: Rules,
  { warn, only, onDocument, ...viewOptions }: SplitRun,
): { documents: (SplitDocument<JsonObject> & Group & { view: View })[]; warnings: Warning[] } {
  const warnings: Warning[][] = [];
  const checked = new Set<Subject>();
  const documents = sharesOf(index, options, rules, viewOptions).flatMap(({ group, subject, share }, i, all) => {
    if (only !== undefined && only !== group.name) return [];
    onDocument?.(group.name, i, all.length);
    const infoIn = (document: JsonObject): Partial<Group> => {
      const { title, version, description } = options.by === 'tag' ? tagInfo(document, group.name) : group;
      return { title, version, description };
    };
    const view = run(subject, { share, overrides: (document) => ({ info: infoIn(document) }) });
    if (warn) warnings.push(view.warnings(checked.has(subject)).filter(({ code }) => code !== 'no-operations'));
    checked.add(subject);
    if (!view.hasOperations) return [];
    const title = titleIn(view, infoIn(view.document).title) ?? group.name;
    return [{ ...group, view, title, document: view.document }];
  });
  if (warn && documents.length === 0)
    warnings.push([{ code: 'no-operations', pointer: '', message: 'No document has an operation.' }]);
  return { documents: documents.sort(byPosition), warnings: unaccepted(distinct(warnings.flat()), rules) };
}

/** Read from the filtered document, where a restricted tag has nothing left but its name. */
function tagInfo(document: JsonObject, name: string): Partial<Group> {
  const tags: unknown[] = Array.isArray(document.tags) ? document.tags : [];
  const tag = tags.filter(isObject).find((one) => one.name === name) ?? {};
  const text = (value: unknown): string | undefined => (typeof value === 'string' ? value : undefined);
  return { title: text(tag['x-displayName']) ?? text(tag.summary), description: text(tag.description) };
}
