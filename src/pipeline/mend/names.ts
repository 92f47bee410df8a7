// The names of the components in the output.
import { FreeNames } from '../../openapi/free-names.js';
import { remember } from '../../openapi/json.js';
import { noteOn } from '../../openapi/notes.js';
import type { Place } from '../../openapi/place.js';
import type { Source } from '../../openapi/source.js';
import { homeOf } from '../../openapi/types.js';
import type { Outcome } from '../reach/outcome.js';
import type { Edits } from './edits.js';

/** Makes a part a component, called `SharedResponse1` or the like, if its dialect has a section for it. */
export function giveHome(source: Source, part: Place, label: string, edits: Edits): void {
  const section = homeOf(part.type, source.dialect);
  if (!section) return;
  const written = (): FreeNames => new FreeNames(Object.keys(source.root.at(section)?.fields ?? {}));
  const name = remember(edits.freeNames, part.type.name, written).take(label, (count) => `Shared${label}${count}`);
  edits.homes.set(part, [...section, name]);
}

/**
 * A component that the bundler had to call `User_2` gets its own name back where the other `User` is not shown: the
 * number would tell of that one.
 */
export function restoreNames({ reached }: Outcome, edits: Edits): void {
  for (const [section, kept] of reached.sections) {
    const numbered = kept.filter(({ fields }) => noteOn(fields, 'name'));
    // Requirements name their schemes, and are not redirected.
    if (numbered.length === 0 || section.type.entries?.name === 'securityScheme') continue;
    const standIns = [...edits.homes.values()].map((keys) => keys.at(-1));
    const others = [...kept.filter(({ fields }) => !noteOn(fields, 'name')).map(({ key }) => key), ...standIns];
    const names = new FreeNames(others.map(String));
    for (const component of numbered.sort((a, b) => a.position - b.position)) {
      const name = names.take(noteOn(component.fields, 'name') ?? String(component.key));
      if (name !== component.key) edits.rename(component, name);
    }
  }
}
