// The parts that a reviewer asks about, and for each reader whether they get one, and if not, why.
import { append, remember, valueText } from '../../../openapi/json.js';
import type { Place } from '../../../openapi/place.js';
import type { Key } from '../../../openapi/pointer.js';
import { kindOf } from '../../../pipeline/check/removals.js';
import type { Loss } from '../../../pipeline/loss.js';
import type { Made } from '../../../project/documents.js';
import type { Reason } from '../../../rules/judge.js';
import { nameOf } from '../../../views/part-names.js';
import { surfaceLabel } from '../../../views/surface/surface.js';
import { Chains } from '../../../views/why/chains.js';
import { UNTAGGED } from './matrix.js';

export interface Part {
  readonly label: string;
  /** A field is whatever lies inside an operation or a schema: a property, a parameter, a value, a response. */
  readonly sort: 'operation' | 'field' | 'schema';
  /** For an operation, its first tag. */
  readonly tag?: string;
  /** Readers may have inputs of their own, so it goes by its keys. */
  readonly keys: readonly Key[];
  readonly isPassage?: boolean;
}

const FIELDS = new Set([
  'property',
  'parameter',
  'enumValue',
  'header',
  'response',
  'mediaType',
  'requestBody',
  'callback',
  'server',
  'securityScheme',
  'passage',
]);

const WORDS = new Map([
  ['include', 'not included'],
  ['exclude', 'excluded'],
  ['optIn', 'not x-public'],
  ['security', 'needs a credential'],
  ['split', 'in another document'],
  ['unreachable', 'unused'],
]);

/** One reader's view, asked part by part. */
export class Reader {
  readonly name: string;
  readonly losses: readonly Loss[];
  private readonly chains: Chains;
  /** By a text, the reasons for the passages that it has lost. */
  private readonly passages = new Map<Place, Reason[]>();

  constructor(readonly made: Made) {
    this.name = made.name;
    this.losses = made.view.losses();
    this.chains = new Chains(made.view);
    for (const { place, kind, reason } of this.losses) if (kind === 'passage') append(this.passages, place, reason);
  }

  shows(part: Part): boolean {
    const place = this.placeOf(part);
    return !!place && this.made.view.shows(place) && !(part.isPassage && this.passages.has(place));
  }

  /** Whether it has all around a part, so that the part itself makes the difference. */
  showsHolderOf(part: Part): boolean {
    const holder = this.placeOf(part)?.parent?.closest(({ type }) => type.shape === 'object');
    return !!holder && this.made.view.shows(holder);
  }

  /** Words why it lacks a part: `x-roles: admin, on Orders`. */
  why(part: Part): string {
    const place = this.placeOf(part);
    if (!place) return 'not in its description';
    const lost = place.closest((above) => !!this.chains.reasonAt(above));
    const reason = lost && (this.passages.get(lost)?.[0] ?? this.chains.reasonAt(lost));
    if (!lost || !reason) return WORDS.get('unreachable') ?? '';
    const { rule, entry, cause } = reason;
    const value = rule.startsWith('x-') ? (cause ?? lost).fields[rule] : undefined;
    const said =
      value === undefined || value === true
        ? ''
        : `: ${Array.isArray(value) ? value.map(valueText).join(', ') : valueText(value)}`;
    const words = rule === 'mark' && entry ? entry : (WORDS.get(rule) ?? rule) + said;
    const origin = cause && !WORDS.has(rule) && nameOf(this.made.view.subject.index.source, cause);
    return origin ? `${words}, on ${origin}` : words;
  }

  private placeOf({ keys }: Part): Place | undefined {
    return this.made.view.subject.index.source.root.at(keys);
  }
}

/** All operations, and the fields and the schemas that any of these readers lacks. */
export function partsOf(readers: readonly Reader[]): Part[] {
  const parts = new Map<string, Part>();
  for (const { made, losses } of readers) {
    const { source, operations } = made.view.subject.index;
    for (const operation of operations.routes.flatMap((route) => route.operations)) {
      const label = surfaceLabel(operation);
      remember(parts, label, (): Part => ({
        label,
        sort: 'operation',
        tag: operation.tags[0] ?? UNTAGGED,
        keys: operation.place.keys,
      }));
    }
    for (const loss of losses) {
      const { place, kind } = loss;
      const isSchema = place.type.name === 'schema' && place.isTopLevel;
      // A member of a union is a kind of value.
      const isField =
        (FIELDS.has(kindOf(loss)) && loss.reason.rule !== 'unreachable') || place.parent?.type.name === 'members';
      if (!isSchema && !isField) continue;
      const isPassage = kind === 'passage';
      remember(parts, JSON.stringify(place.keys), (): Part => {
        const label = `${isPassage ? 'a passage in ' : ''}${nameOf(source, place)}`;
        return { label, sort: isSchema ? 'schema' : 'field', keys: place.keys, isPassage };
      });
    }
  }
  return [...parts.values()];
}
