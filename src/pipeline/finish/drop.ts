// The rule `drop`: no descriptions, examples or links to further documentation.
import { DocumentIndex } from '../../openapi/document-index.js';
import type { JsonObject } from '../../openapi/json.js';
import { spellingsOf } from '../../openapi/json-schema/keywords.js';
import { eachPlace, type Place } from '../../openapi/place.js';
import { Rewrite } from '../rewrite.js';
import { removeExamples, removeText } from './remove.js';
import type { Finished, Finishing } from './step.js';

const EXAMPLES = [...spellingsOf('example', 'examples'), 'x-ms-examples'];

export function drop(finishing: Finishing, document: JsonObject): Finished {
  const kinds = new Set(finishing.subject.rulebook.rules.drop);
  const index = new DocumentIndex(document);
  const rewrite = new Rewrite();
  const texts: Place[] = [];
  const examples: Place[] = [];
  const links: Place[] = [];
  const visit = (part: Place): void => {
    if (part.type.shape !== 'object') return;
    const description = kinds.has('descriptions') && typeof part.fields.description === 'string';
    if (description) texts.push(part.enter('description', part.fields.description));
    if (kinds.has('descriptions') && part.type.fields.has('scopes')) texts.push(...part.entries('scopes'));
    for (const key of kinds.has('examples') ? EXAMPLES : []) {
      const holder = part.child(key);
      if (holder) examples.push(...(key.endsWith('s') && holder.size > 0 ? holder.children() : [holder]));
    }
    const link = kinds.has('externalDocs') && part.type.fields.has('externalDocs') && part.child('externalDocs');
    if (link) links.push(link);
  };
  for (const start of [index.source.root, ...index.source.targetsInExtensions()]) eachPlace(start, visit);

  for (const { parent, key } of texts) if (parent) removeText(index, parent, String(key), rewrite);
  for (const { keys } of links) rewrite.remove(keys);
  const lossOf =
    (kind: 'description' | 'example' | 'externalDocs') =>
    ({ keys }: Place) => ({ place: finishing.originOf(keys), reason: { rule: 'drop' }, kind });
  const losses = [
    ...texts.filter(({ value }) => value !== '').map(lossOf('description')),
    ...removeExamples(finishing, index, examples, rewrite).map(lossOf('example')),
    ...links.map(lossOf('externalDocs')),
  ];
  return { document: rewrite.applyTo(document) as JsonObject, losses };
}
