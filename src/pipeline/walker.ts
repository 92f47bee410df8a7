// The one traversal. It goes only where the reader may see, notes edits, and leaves work for the later stages.
import { isExtensionKey } from '../openapi/json.js';
import type { Place } from '../openapi/place.js';
import { DISCRIMINATOR, ENUM, REFERENCE, SAMPLE } from '../openapi/traits.js';
import { childType, UNKNOWN } from '../openapi/types.js';
import { drop } from './drop.js';
import { pruneEnum } from './enums.js';
import { keepsExtension, warnOfNearMisses } from './extensions.js';
import { hasRelatives } from './families.js';
import { mendOperation, warnOfLostInputs } from './operations.js';
import type { Pass } from './pass.js';
import { inlineIfNeeded, mendSharedParameters } from './path-items.js';
import { follow, reachSchemes } from './reach.js';
import { shownOperations } from './selection.js';
import type { Skimmer } from './skimmer.js';
import type { Subtypes } from './subtypes.js';

export class Walker {
  constructor(
    private readonly pass: Pass,
    private readonly subtypes: Subtypes,
    private readonly skimmer: Skimmer,
  ) {}

  /** Walks all that has been reached, and all that this reaches in turn. */
  drain(): void {
    const { pass } = this;
    for (let next; (next = pass.reached.pop() ?? pass.strays.pop());) this.visit(next);
  }

  /** Walks a part, or removes it if it is hidden. */
  descend(place: Place): void {
    const { pass } = this;
    const reason = pass.visibility.hidden(place);
    if (reason) drop(pass, place, reason);
    else if (!pass.edits.isRemoved(place)) this.visit(place);
  }

  visit(place: Place): void {
    const { pass } = this;
    if (pass.visited.get(place)) return;
    pass.visited.set(place, true);
    if (pass.report.enabled) pass.trail.push(place);
    const { parent, key, value, type } = place;
    const skimmed = parent?.type.swept && value === place.fields && this.skimmer.skim(parent, key, place.fields, type);
    if (!skimmed) this.open(place);
  }

  private open(place: Place): void {
    if (!this.enter(place)) return;
    const { value } = place;
    if (place.type.name === 'paths') this.visitPaths(place);
    else if (!Array.isArray(value)) this.visitFields(place, true);
    else for (let i = 0; i < value.length; i++) this.visitChild(place, i, value[i]);
  }

  /** What a type needs besides the walk over its children. False when that walk is not to happen. */
  private enter(place: Place): boolean {
    const { pass } = this;
    const { fields } = place;
    switch (place.type.name) {
      case 'schema':
        if (place.has(DISCRIMINATOR)) this.subtypes.found(place);
        if (hasRelatives(place)) pass.families.push(place);
        if (place.has(REFERENCE) && typeof fields.$dynamicRef === 'string') {
          follow(pass, place, '$dynamicRef', pass.source.resolve(fields.$dynamicRef, place));
        }
        break;
      case 'mediaType':
        if (fields.encoding !== undefined) pass.families.push(place);
        break;
      case 'parameter':
      case 'header':
      case 'response':
      case 'serverVariable':
        break;
      case 'operation':
        mendOperation(pass, place);
        return true;
      case 'pathItem':
        return this.enterPathItem(place);
      case 'link':
        pass.hasLinks = true;
        if (typeof fields.operationRef === 'string') {
          follow(pass, place, 'operationRef', pass.source.resolve(fields.operationRef, place));
        }
        return true;
      case 'securityRequirement':
        reachSchemes(pass, place);
        return false;
      case 'section':
        this.enterSection(place);
        return false;
      case 'tags':
        return false;
      default:
        return true;
    }
    if (place.has(ENUM)) pruneEnum(pass, place);
    if (place.has(SAMPLE | ENUM)) pass.samples.push({ holder: place });
    return true;
  }

  private enterSection(section: Place): void {
    const { pass } = this;
    pass.sections.push(section);
    const inSchema = section.parent?.type.name === 'schema';
    for (const component of section.children()) {
      // A `$dynamicAnchor` can be the target of a reference that does not name it.
      const dynamic = inSchema && component.fields.$dynamicAnchor !== undefined;
      if (!(dynamic || pass.isRoot(component)) || pass.visibility.hidden(component)) continue;
      pass.reached.push(component);
      this.subtypes.use(component);
    }
  }

  private enterPathItem(item: Place): boolean {
    const { pass } = this;
    const decision = pass.selection.decisionAt(item);
    if (!decision) return true;
    if (pass.report.enabled) for (const operation of shownOperations(decision)) warnOfLostInputs(pass, operation);
    for (const moved of mendSharedParameters(pass, decision)) pass.strays.push(moved);
    const inlined = inlineIfNeeded(pass, decision);
    if (!inlined) return true;
    for (const layer of decision.route.layers) this.visitFields(layer, false);
    for (const operation of inlined) this.visit(operation);
    return false;
  }

  /** The selection has listed the path items already, and there may be many thousands. */
  private visitPaths(paths: Place): void {
    for (const child of paths.children()) {
      if (child.type.name === 'pathItem' && child.key !== '$ref') this.descend(child);
      else this.visitField(paths, child.key as string, child.value, true);
    }
  }

  /** @param whole False for a layer of a path item that is written out: its `$ref` and operations are dealt with. */
  private visitFields(place: Place, whole: boolean): void {
    const { pass } = this;
    const { fields, type } = place;
    for (const key in fields) this.visitField(place, key, fields[key], whole);
    if (pass.report.enabled && type.shape === 'object') warnOfNearMisses(pass, place);
  }

  private visitField(place: Place, key: string, value: unknown, whole: boolean): void {
    const { type } = place;
    if (type.extensible && isExtensionKey(key) && !keepsExtension(this.pass, place, key)) return;
    if (key === '$ref' && typeof value === 'string') {
      if (whole) this.followRef(place, value);
    } else if (whole || !type.fields.get(key)?.name.startsWith('operation')) {
      this.visitChild(place, key, value);
    }
  }

  private visitChild(parent: Place, key: string | number, value: unknown): void {
    // A scalar matters only as an entry that `mark` can name: a boolean schema, a media type in `produces`.
    const named = parent.type.entries !== undefined;
    if (typeof value !== 'object' || value === null) {
      if (named && value !== undefined) this.descend(parent.enter(key, value));
      return;
    }
    const type = childType(parent.type, key, value);
    if (!type.opaque) {
      if (!this.skimmer.skim(parent, key, value, type)) this.descend(parent.enter(key, value));
      return;
    }
    if (!named && !this.skimmer.holdsKeywords(value, type === UNKNOWN, parent.depth + 1)) return;
    const child = parent.enter(key, value);
    if (parent.type.opaque) this.descend(child);
    else this.pass.loose.push(child);
  }

  private followRef(holder: Place, text: string): void {
    const target = this.pass.source.resolve(text, holder);
    target?.adopt(holder.type);
    follow(this.pass, holder, '$ref', target);
    if (target?.type.name === 'schema') this.subtypes.referenced(holder, target);
  }
}
