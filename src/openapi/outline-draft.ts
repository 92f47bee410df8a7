// Adds to the outline of a unit while it is being read. It has the rules for which schemas and other parts are sites.
import type { JsonObject } from './json.js';
import { keywordIn } from './json-schema/keywords.js';
import { HOLDS_VALUES, plus, type Edge, type OutlineDraft, type Site, type Span } from './outline.js';
import type { Place } from './place.js';
import { combines, onlyWraps } from './schemas.js';
import type { Source } from './source.js';
import { ALL_ITEMS, APPLICATORS, COMBINING, DISCRIMINATOR, ENCODING, SAMPLE, UNION, VALUES } from './traits.js';
import type { NodeType } from './types.js';

/** What the functions that read a unit share. */
export interface Reading {
  readonly source: Source;
  readonly draft: OutlineDraft;
  /** The unit, or a schema in it with an `$id`, from which references start. */
  readonly origin: Place;
}

export function addEdge(draft: OutlineDraft, kind: Edge['kind'], site: Site, key = '', target?: Place): void {
  draft.edges.push({ kind, site, key, target, uses: kind === 'pointer', mayNeedMending: true });
  if (kind === 'inner') draft.holdsUnits = true;
}

/** Takes an object that has just been read, and lists it if it is a site. Its edges are those from `firstEdge` on. */
export type SiteRule = (reading: Reading, fields: JsonObject, traits: number, site: Site, firstEdge: number) => void;

export function siteRuleFor({ name }: NodeType): SiteRule | undefined {
  if (name === 'schema') return listSchema;
  if (name === 'link') return listLink;
  if (name === 'mediaType') return listMediaType;
  return HOLDS_VALUES.has(name) ? listHolder : undefined;
}

const listSchema: SiteRule = ({ draft, origin }, schema, traits, site, firstEdge) => {
  // Without subschemas, only a schema's own hidden values can be in its samples, and the walk finds those.
  if (
    !(traits & (APPLICATORS | DISCRIMINATOR)) ||
    !(traits & (COMBINING | DISCRIMINATOR | SAMPLE | VALUES | ALL_ITEMS))
  )
    return;
  const span = { site, firstEdge, endEdge: draft.edges.length };
  if (traits & DISCRIMINATOR) draft.discriminators = plus(draft.discriminators, site);
  const counts = traits & UNION && Array.isArray(keywordIn(schema, 'oneOf'));
  if (counts || (traits & ALL_ITEMS && schema.maxContains !== undefined)) draft.counting = plus(draft.counting, span);
  if (traits & (SAMPLE | VALUES)) draft.samples = withSpan(draft.samples, span);
  if (!combines(schema, traits)) return;
  // A component has a name, by which `mark` can hide a property that it inherits.
  const isNamed = !site.above && origin.isComponent;
  if (isNamed || !onlyWraps(schema, traits)) draft.combined = withSpan(draft.combined, span);
};

const listLink: SiteRule = ({ draft }, _link, _traits, site) => {
  draft.links = plus(draft.links, site);
};

const listMediaType: SiteRule = ({ draft }, mediaType, traits, site, firstEdge) => {
  const span = { site, firstEdge, endEdge: draft.edges.length };
  if (traits & ENCODING) draft.combined = withSpan(draft.combined, span);
  if (!(traits & (SAMPLE | VALUES))) return;
  // A media type without a schema borrows those of its neighbours.
  const borrows = mediaType.schema === undefined;
  draft.samples = withSpan(draft.samples, borrows ? { site, firstEdge: 0, endEdge: Infinity } : span);
};

const listHolder: SiteRule = ({ draft }, _holder, traits, site, firstEdge) => {
  if (!(traits & (SAMPLE | VALUES))) return;
  draft.samples = withSpan(draft.samples, { site, firstEdge, endEdge: draft.edges.length });
};

/** A part is known to be a site only once it has been read, and by then the sites inside it are listed. */
function withSpan(spans: Span[], span: Span): Span[] {
  return plus(spans, span, spans.findLastIndex(({ site }) => !site.isWithin(span.site)) + 1);
}
