// What an outline says of the target of a reference. A large description repeats a few references thousands of times,
// so each is looked up once.
import { noteOn } from './notes.js';
import type { Site } from './outline.js';
import type { Place } from './place.js';
import type { Source } from './source.js';
import type { NodeType } from './types.js';

interface Destination {
  readonly target: Place | undefined;
  readonly isSchema: boolean;
  /** No view has to mend a reference to it. */
  readonly isPlain: boolean;
}

export class References {
  /** The references to components, as they are read outside any schema with an `$id`. */
  private readonly known = new Map<string, Destination>();

  constructor(private readonly source: Source) {}

  /**
   * @param origin The unit, or the schema with an `$id`, that the reference lies in.
   * @param type The type of the object that holds the reference, at `site`.
   */
  follow(reference: string, origin: Place, type: NodeType, site: Site): Destination {
    const { source } = this;
    const isOrdinary = source.copies.size === 0 && (!source.hasResources || source.resourceOf(origin) === source.root);
    const known = isOrdinary ? this.known.get(reference) : undefined;
    if (known) return known;
    const copy = source.copies.size > 0 ? source.copies.get(site.place) : undefined;
    const target = copy ?? source.follow(reference, origin, type);
    const destination = { target, isSchema: target?.type.name === 'schema', isPlain: isSettled(target) };
    if (isOrdinary && target?.isTopLevel) this.known.set(reference, destination);
    return destination;
  }
}

/** A component keeps its place and its name, unless it is an example that has to go or the bundler has numbered it. */
function isSettled(target: Place | undefined): boolean {
  return !!target?.isTopLevel && target.type.name !== 'example' && !noteOn(target.fields, 'name');
}
