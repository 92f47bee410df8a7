// Tells which keys of an example need no look, since no schema that describes them leads to anything hidden. That holds
// for most keys, and is far cheaper to see than which schemas apply to them.
import type { SchemaSet } from '../../../openapi/json-schema/schema-set.js';
import type { Place } from '../../../openapi/place.js';
import { schemaOf } from '../../../openapi/schemas.js';
import { APPLICATORS, BRANCHES, DISCRIMINATOR, EXTENSION, KEY_NAMES, OTHER_KEYS } from '../../../openapi/traits.js';
import type { Subject } from '../../terms.js';
import type { MarkerReach } from '../marker-reach.js';

/** A schema without these has no marker, and no subschema that could have one. */
const MAY_LEAD_ON = APPLICATORS | DISCRIMINATOR | EXTENSION;

export class Unaffected {
  /** The names of the properties that are implied to be hidden, or whose `enum` or `const` has such a value. */
  private readonly impliedNames: ReadonlySet<unknown>;

  constructor(
    private readonly subject: Subject,
    private readonly markers: MarkerReach,
    implied: ReadonlyMap<Place, unknown>,
  ) {
    this.impliedNames = new Set([...implied.keys()].flatMap((place) => [place.key, schemaOf(place).key]));
  }

  /** Whether none of these schemas hides a key, or anything under it. */
  key(sets: readonly SchemaSet[], name: string): boolean {
    const { shortcuts, rulebook } = this.subject;
    const { marks } = rulebook.judge;
    if (!shortcuts || this.impliedNames.has(name)) return false;
    if (marks.any && (!marks.areAllByName || marks.mayName(name))) return false;
    for (const set of sets) {
      if (set.traits & (KEY_NAMES | OTHER_KEYS) && (set.traits & KEY_NAMES || set.undeclared(name).length > 0))
        return false;
      const traits = set.traitsOfProperty(name) ?? 0;
      if (traits & MAY_LEAD_ON && !set.declarations(name).every(this.leadsNowhere)) return false;
    }
    return true;
  }

  /** Other inline schemas are cheaper to walk beside the example than to search. */
  private readonly leadsNowhere = (declaration: Place): boolean => {
    const start = declaration.has(BRANCHES) ? declaration : this.subject.index.source.aliased(declaration);
    return start ? !this.markers.from(start) : !declaration.has(MAY_LEAD_ON);
  };
}
