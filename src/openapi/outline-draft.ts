// The sites of a unit while it is being read, and the rules for which schemas and other parts are sites.
import { combines, onlyWraps } from './glances.js';
import type { JsonObject } from './json.js';
import { HOLDS_VALUES, type Edge, type FieldSite, type Outline, type Site, type Span } from './outline.js';
import type { Place } from './place.js';
import { APPLICATORS, COMBINING, DISCRIMINATOR, ENCODING, SAMPLE, UNION, VALUES } from './traits.js';
import type { NodeType } from './types.js';

export class OutlineDraft {
  readonly edges: Edge[] = [];
  readonly extensions: FieldSite[] = [];
  readonly texts: FieldSite[] = [];
  readonly links: Site[] = [];
  readonly propertyMaps: Site[] = [];
  readonly dynamic: Site[] = [];
  private readonly discriminators: Site[] = [];
  private readonly combined: Span[] = [];
  private readonly oneOfs: Span[] = [];
  private readonly samples: Span[] = [];
  private holdsUnits = false;

  addEdge(kind: Edge['kind'], site: Site, key: string, target: Place | undefined): void {
    this.edges.push({ kind, site, key, target, uses: kind === 'pointer', isPlain: false });
    if (kind === 'inner') this.holdsUnits = true;
  }

  /** Takes an object that has just been read. Its edges are those from `firstEdge` on. */
  addPart(fields: JsonObject, { name }: NodeType, traits: number, site: Site, firstEdge: number): void {
    if (name !== 'schema') this.addHolder(fields, name, traits, site, firstEdge);
    // Without subschemas, only a schema's own hidden values can be in its samples, and the walk finds those.
    else if (traits & (APPLICATORS | DISCRIMINATOR) && traits & (COMBINING | DISCRIMINATOR | SAMPLE | VALUES))
      this.addSchema(fields, traits, site, firstEdge);
  }

  private addSchema(schema: JsonObject, traits: number, site: Site, firstEdge: number): void {
    const span = { site, firstEdge, endEdge: this.edges.length };
    if (traits & DISCRIMINATOR) this.discriminators.push(site);
    if (traits & UNION && Array.isArray(schema.oneOf)) this.oneOfs.push(span);
    if (traits & (SAMPLE | VALUES)) insert(this.samples, span);
    // A component has a name, by which `mark` can hide a property that it inherits.
    const isNamed = !site.above && site.place.isComponent;
    if (combines(schema, traits) && (isNamed || !onlyWraps(schema, traits))) insert(this.combined, span);
  }

  private addHolder(fields: JsonObject, type: string, traits: number, site: Site, firstEdge: number): void {
    const endEdge = this.edges.length;
    if (type === 'mediaType' && traits & ENCODING) insert(this.combined, { site, firstEdge, endEdge });
    if (!(traits & (SAMPLE | VALUES)) || !HOLDS_VALUES.has(type)) return;
    // A media type without a schema borrows those of its neighbours.
    const borrows = type === 'mediaType' && fields.schema === undefined;
    insert(this.samples, borrows ? { site, firstEdge: 0, endEdge: Infinity } : { site, firstEdge, endEdge });
  }

  /** Hands the sites over, and is empty again. */
  finish(): Outline {
    const { texts, links, discriminators, combined, oneOfs, samples, holdsUnits } = this;
    const count =
      texts.length + links.length + discriminators.length + combined.length + oneOfs.length + samples.length;
    this.holdsUnits = false;
    return {
      edges: this.edges.splice(0),
      extensions: takeAll(this.extensions),
      texts: takeAll(texts),
      links: takeAll(links),
      discriminators: takeAll(discriminators),
      combined: takeAll(combined),
      oneOfs: takeAll(oneOfs),
      samples: takeAll(samples),
      propertyMaps: takeAll(this.propertyMaps),
      dynamic: takeAll(this.dynamic),
      holdsUnits,
      hasSites: count > 0,
    };
  }
}

function takeAll<T>(list: T[]): T[] | undefined {
  return list.length > 0 ? list.splice(0) : undefined;
}

/** A part is known to be a site only once it has been read, and by then the sites inside it are listed. */
function insert(spans: Span[], span: Span): void {
  let position = spans.length;
  while (position > 0 && spans[position - 1]?.site.isWithin(span.site)) position--;
  if (position === spans.length) spans.push(span);
  else spans.splice(position, 0, span);
}
