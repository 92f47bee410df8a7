// A component that the bundler had to call `User_2` gets its own name back where the other `User` is not shown: the
// number would tell of that one.
import { FreeNames } from '../../openapi/free-names.js';
import { noteOn } from '../../openapi/notes.js';
import type { Outcome } from '../reach/outcome.js';
import type { Edits } from './edits.js';

export function restoreNames({ reached }: Outcome, edits: Edits): void {
  for (const [section, kept] of reached.sections) {
    const numbered = kept.filter(({ fields }) => noteOn(fields, 'name'));
    // Requirements name their schemes, and are not redirected.
    if (numbered.length === 0 || section.type.entries?.name === 'securityScheme') continue;
    const standIns = [...edits.homes.values()].map((keys) => keys.at(-1));
    const others = [...kept.filter(({ fields }) => !noteOn(fields, 'name')).map(({ key }) => key), ...standIns];
    const names = new FreeNames(others.map(String));
    for (const component of numbered.sort((a, b) => a.position - b.position)) {
      const name = names.take(noteOn(component.fields, 'name')!);
      if (name !== component.key) edits.rename(component, name);
    }
  }
}
