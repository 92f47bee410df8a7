// Prose cannot be mended, so it is searched for hidden names, and each mention becomes a warning.
import { asList, valueText } from '../../openapi/json.js';
import type { Place } from '../../openapi/place.js';
import { UNKNOWN } from '../../openapi/types.js';
import type { Warning } from '../../errors.js';
import type { Plan } from '../mend/edits.js';
import type { Outcome } from '../reach/outcome.js';
import { warning, type Subject } from '../terms.js';
import { NameFinder } from '../name-finder.js';
import { kindOf } from './removals.js';
import { PathMentions } from './prose-paths.js';

interface Name {
  readonly text: string;
  readonly kind: string;
  /** It cannot be taken for an English word: `auditLog`, `audit_log`, `issues/list`. */
  readonly distinctive: boolean;
}

interface Text {
  readonly holder: Place;
  readonly key: string | number;
  readonly text: string;
}

const JOINER = /[\w\u00c0-\u1fff-]/;
const QUOTE = /[`"']/;
const PROSE_FIELDS = new Set(['description', 'summary', 'title']);
/** A plain word without quotes counts only in a document that hardly uses it; otherwise it is just English. */
const RARE = 2;

interface Pass {
  readonly subject: Subject;
  readonly outcome: Outcome;
  readonly edits: Plan;
}

export function proseMentions(subject: Subject, outcome: Outcome, edits: Plan): Warning[] {
  const pass = { subject, outcome, edits };
  const warnings: Warning[] = [];
  const names = hiddenNames(pass);
  const paths = new PathMentions(subject, edits);
  if (names.size === 0 && paths.isEmpty) return [];
  const warn = ({ holder, key }: Text, kind: string, name: string): void =>
    void warnings.push(
      warning('prose-mention', holder.child(key), `This text mentions the hidden ${kind} "${name}". Reword it.`),
    );

  const finder = new NameFinder(names.keys());
  const plain = new Map<Name, Set<Text>>();
  for (const entry of textsOf(pass)) {
    const { text } = entry;
    for (const path of paths.findIn(text)) warn(entry, 'path', path);
    for (const { name: found, start } of finder.findIn(text)) {
      const name = names.get(found)!;
      const [before, after] = [text.charAt(start - 1), text.charAt(start + name.text.length)];
      if (JOINER.test(before) || JOINER.test(after)) continue;
      if (isInLink(text, start) && !(name.distinctive && name.kind !== 'schema')) continue;
      if (name.distinctive || (QUOTE.test(before) && QUOTE.test(after))) warn(entry, name.kind, name.text);
      else plain.set(name, (plain.get(name) ?? new Set<Text>()).add(entry));
    }
  }
  for (const [name, entries] of plain)
    if (entries.size <= RARE) for (const entry of entries) warn(entry, name.kind, name.text);
  return warnings;
}

function isInLink(text: string, index: number): boolean {
  return /:\/\/[^\s)]*$/.test(text.slice(Math.max(0, index - 200), index));
}

/** The hidden names that nothing visible has. */
function hiddenNames(pass: Pass): Map<string, Name> {
  const losses = pass.edits.allLosses().map((loss) => ({ ...loss, kind: kindOf(loss) }));
  const found = new Map<string, Name>();
  const anyHidden = losses.some(({ reason }) => reason.rule !== 'unreachable' && reason.rule !== 'strip');
  for (const { place, kind, reason } of anyHidden ? losses : []) {
    const named = kind === 'property' || (kind === 'schema' && place.isComponent);
    const text = kind === 'operation' ? place.fields.operationId : named ? place.key : undefined;
    if (typeof text !== 'string' || text.length < 3) continue;
    const distinctive = /[a-z][A-Z]|[A-Z]{2}[a-z]{2}|[a-zA-Z\d][_./][a-zA-Z]|[a-zA-Z]\d|-.*-/.test(text);
    // A schema that was only swept was never called secret: its name has to be unmistakable.
    if (reason.rule === 'unreachable' && !distinctive) continue;
    found.set(text, {
      text,
      kind: kind === 'operation' ? 'operationId' : kind,
      distinctive,
    });
  }
  const visible = found.size > 0 ? visibleNames(pass) : undefined;
  return new Map([...found].filter(([text]) => !visible?.has(text.toLowerCase())));
}

function visibleNames(pass: Pass): Set<string> {
  const names = new Set<string>();
  const add = (name: unknown): unknown => typeof name === 'string' && names.add(name.toLowerCase());
  for (const place of shownPlaces(pass)) {
    const { fields, parent, key } = place;
    if (parent?.type.entries) add(key);
    add(fields.name);
    add(fields.operationId);
    if (place.type.name === 'operation') asList(fields.tags).map(valueText).forEach(add);
    if (fields.enum) for (const entry of place.entries('enum')) if (!pass.edits.isRemoved(entry)) add(entry.value);
  }
  return names;
}

function shownPlaces({ subject, outcome: { reached, implied, discarded } }: Pass): Place[] {
  const parts = reached.visits.flatMap(({ unit, opened }) =>
    subject.index.partsOf(unit).filter((part) => !part.type.opaque && (!opened || opened.stays(part))),
  );
  return [...new Set(parts)].filter((place) => !place.closest((above) => implied.has(above) || discarded.has(above)));
}

/** Descriptions, summaries and titles, code samples, and the strings in extensions. */
function textsOf(pass: Pass): Text[] {
  const { edits } = pass;
  const texts: Text[] = [];
  const collect = (holder: Place, everything: boolean): void => {
    const source = holder.value as Record<string, unknown>;
    for (const name in source) {
      const key = Array.isArray(source) ? Number(name) : name;
      const value = source[key];
      const wanted = everything || PROSE_FIELDS.has(name) || name.startsWith('x-');
      const known = wanted ? holder.child(key) : undefined;
      if (!wanted || name === '$ref' || (known && edits.isRemoved(known))) continue;
      if (typeof value === 'string') texts.push({ holder, key, text: value });
      else if (typeof value === 'object' && value && holder.enter(key, value).type === UNKNOWN)
        collect(holder.enter(key, value), true);
    }
  };
  for (const place of shownPlaces(pass)) {
    if (place.type.shape === 'object' && place.value === place.fields) collect(place, place.type.name === 'codeSample');
  }
  return texts;
}
