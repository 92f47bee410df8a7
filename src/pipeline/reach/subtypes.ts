// When a discriminator keeps its subtypes in the document: once something uses its schema for itself.
import { append } from '../../openapi/json.js';
import type { Place } from '../../openapi/place.js';
import { ownerOf } from '../../openapi/schemas.js';
import type { Source } from '../../openapi/source.js';
import { BASES } from '../../openapi/traits.js';

export class Parents {
  /** The schemas with a discriminator that have been reached. */
  readonly found = new Set<Place>();
  /** Those whose subtypes are yet to be reached. */
  readonly due: Place[] = [];
  /** The schemas with bases that have come to be used. One may have inherited a discriminator. */
  readonly children: Place[] = [];
  private readonly used = new Set<Place>();
  /** The parents, by the schema whose use makes them due. */
  private readonly waiting = new Map<Place, Place[]>();

  constructor(private readonly source: Source) {}

  add(parent: Place): void {
    if (this.found.has(parent)) return;
    this.found.add(parent);
    const owner = ownerOf(parent);
    if (!owner.isComponent || this.used.has(owner)) this.due.push(parent);
    else append(this.waiting, owner, parent);
  }

  /** Something uses a schema for itself, rather than as the base of a child. */
  use(schema: Place): void {
    for (let next: Place | undefined = schema; next && !this.used.has(next); next = this.source.target(next)) {
      this.used.add(next);
      if (next.has(BASES)) this.children.push(next);
      const parents = this.waiting.get(next);
      if (parents) this.due.push(...parents);
    }
  }
}
