// Turns what has been decided into edits: the hidden parts go, and all that named them is put right.
import type { Outcome } from '../reach/outcome.js';
import { placeCopies } from './copies.js';
import { EditedParts } from './edited-parts.js';
import { Edits, type Plan } from './edits.js';
import { mendEnums } from './enums.js';
import { dropInvalidSamples } from './invalid-samples.js';
import { mendLoosenedSchemas } from './loosened-schemas.js';
import { trimMappings } from './mappings.js';
import { restoreNames } from './names.js';
import { removeExtensions, removeHidden, removePropertyNames, removeValues } from './parts.js';
import { mendPathItems } from './path-items.js';
import { dropReferencesTo, redirectPointers } from './pointers.js';
import { trimScopes } from './scopes.js';
import { addSecurity } from './security.js';
import { sweep } from './sweep.js';
import { pruneTags } from './tags.js';
import { cutPassages } from './text/passages.js';

/**
 * The order matters in three ways. Where several steps remove one part, the first gives the reason. Unions and samples
 * are judged as the steps before have left them. And pointers can be redirected only when all removals are known.
 */
export function mend(outcome: Outcome): Plan {
  const { subject } = outcome;
  const edits = new Edits();
  removeHidden(outcome, edits);
  removeExtensions(subject, outcome, edits);
  mendPathItems(outcome, edits);
  addSecurity(subject, outcome, edits);
  removePropertyNames(outcome, edits);
  removeValues(outcome, edits);
  cutPassages(outcome, edits);
  mendEnums(outcome, edits);
  const edited = new EditedParts(subject.index, edits);
  const loosened = mendLoosenedSchemas(outcome, edited, edits);
  const invalid = dropInvalidSamples(outcome, edited, loosened, edits);
  trimScopes(subject, outcome, edits);
  pruneTags(subject, outcome, edits);
  const mappings = trimMappings(subject, outcome, edits);
  const dropped = dropReferencesTo(outcome, [...outcome.discarded.values(), ...invalid], edits);
  const replaced = placeCopies(subject, outcome, edits);
  sweep(subject, outcome, replaced, edits);
  restoreNames(outcome, edits);
  for (const top of new Set([subject.index.source.root, ...subject.index.source.copies.values()])) edits.collapse(top);
  redirectPointers(subject, [...outcome.reached.edges, ...mappings], dropped, edits);
  return edits;
}
