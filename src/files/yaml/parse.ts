// Reads YAML 1.2 with merge keys.
import * as yaml from 'js-yaml';
import { SieveError, type ErrorDetails } from '../../errors.js';
import { LIMITS } from '../../limits.js';
import { isCollection, isObject, type JsonObject } from '../../openapi/json.js';
import { setNote, type ParkedAnchor } from '../../openapi/notes.js';
import { toPointer, type Key } from '../../openapi/pointer.js';
import { duplicateKey, tooDeep, tooExpansive } from '../faults.js';
import { positionAt } from '../syntax/position.js';
import { eventsOf, refusalOf, Refused } from './events.js';
import { checkHeap } from './heap.js';
import type { Refusal } from './lenient.js';
import { locateInYaml } from './locate.js';
import { parkedAnchorsIn } from './parked.js';
import { SCHEMA, SCHEMA_1_1 } from './schema.js';
import { treeOf } from './tree.js';

export function parseYaml(text: string, file: string | undefined): unknown {
  let documents: unknown[];
  let hasAliases: boolean;
  let anchors: ParkedAnchor[];
  checkHeap(text, file, 'read');
  try {
    const events = eventsOf(text, file);
    const old = /^%YAML[ \t]+1\.1/m.test(text.slice(0, 4096));
    hasAliases = events.some(({ type }) => type === yaml.EVENT_ID.ALIAS);
    documents = yaml.constructFromEvents(events, {
      source: text,
      schema: old ? SCHEMA_1_1 : SCHEMA,
      maxTotalMergeKeys: LIMITS.expandedValues,
    });
    anchors = hasAliases && documents.some(isObject) ? parkedAnchorsIn(treeOf(text, events)) : [];
  } catch (error) {
    if (!(error instanceof yaml.YAMLException || error instanceof Refused)) throw error;
    const fault = toFault(error instanceof Refused ? error.refusal : refusalOf(error), text, file);
    const space = fault.code === 'syntax-error' ? oddSpace(text, file, AS_SYNTAX) : undefined;
    throw space && Math.abs(space.line! - (fault.line ?? 0)) <= 2 ? space : fault;
  }
  const atMarker = oddSpace(text, file, AT_MARKER);
  if (atMarker) throw atMarker;
  const [value, ...more] = documents.filter((document) => document !== null);
  if (more.length > 0) {
    throw new SieveError(
      'syntax-error',
      'The file holds several YAML documents, divided by "---". Keep one in a file.',
      { file },
    );
  }
  checkSize(value, text, file, hasAliases);
  return isObject(value) && anchors.length > 0 ? setNote(value, 'anchors', anchors) : value;
}

/** Text copied from a web page has no-break spaces, which YAML takes for letters. Beside a marker, they would disarm it. */
const AS_SYNTAX = /^ *(?:[^\s:]+:|-)?\u00a0/m;
const AT_MARKER = /^ *(?:x-[\w-]+:\u00a0|\u00a0[ \u00a0]*x-[\w-]+:)/m;

function oddSpace(text: string, file: string | undefined, where: RegExp): SieveError | undefined {
  const index = text.includes('\u00a0') ? text.search(where) : -1;
  if (index < 0) return undefined;
  const message = 'This is a no-break space (U+00A0), which YAML does not take for a space. Replace it with one.';
  return new SieveError('syntax-error', message, { file, ...positionAt(text, text.indexOf('\u00a0', index)) });
}

function toFault({ reason, position }: Refusal, text: string, file: string | undefined): SieveError {
  const details = { file, ...(position !== undefined && positionAt(text, position)) };
  if (/duplicate/.test(reason) && position !== undefined) {
    const key = /^["']?(.*?)["']?\s*:(\s|$)/.exec(text.slice(position, position + 200));
    return duplicateKey(key?.[1] ?? '', details);
  }
  if (/maxDepth/.test(reason)) return tooDeep(details);
  if (/maxTotalMergeKeys/.test(reason)) return tooExpansive('The merge keys', details);
  const hint = /alias/.test(reason) ? ' Put a value that starts with * in quotes.' : '';
  return new SieveError('syntax-error', `This is not valid YAML: ${reason}.${hint}`, details);
}

/** Aliases share their value, so a small file can stand for a vast or endless one. */
function checkSize(root: unknown, text: string, file: string | undefined, hasAliases: boolean): void {
  const path: Key[] = [];
  const ancestors: unknown[] = [];
  let values = LIMITS.expandedValues + text.length / 2;
  let characters = LIMITS.fileBytes + text.length;
  const here = (keys: Key[]): ErrorDetails => ({
    file,
    pointer: toPointer(keys),
    ...positionAt(text, locateInYaml(text, [keys.map(String)])[0] ?? 0),
  });
  const visit = (value: unknown): void => {
    if (hasAliases) {
      characters -= (typeof value === 'string' ? value.length : 0) + String(path.at(-1)).length;
      if (--values < 0 || characters < 0) throw tooExpansive('The aliases', here(path));
    }
    if (!isCollection(value)) return;
    if (path.length >= LIMITS.depth) {
      const repeat = ancestors.findIndex((one, i) => ancestors.indexOf(one) < i);
      if (repeat < 0) throw tooDeep(here(path));
      throw new SieveError(
        'cyclic-document',
        'This alias stands inside its own anchor. Use a $ref for recursion.',
        here(path.slice(0, repeat)),
      );
    }
    ancestors.push(value);
    for (const key in value) {
      const inner = (value as JsonObject)[key];
      if (!hasAliases && typeof inner !== 'object') continue;
      path.push(key);
      visit(inner);
      path.pop();
    }
    ancestors.pop();
  };
  visit(root);
}
