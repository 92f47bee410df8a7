// An overlay that removes every `description` also takes those that OpenAPI requires.
import type { Warning } from '../errors.js';
import type { PartKind } from '../kinds.js';
import { dialectOf } from '../openapi/dialect.js';
import { eachPlace } from '../openapi/place.js';
import type { Draft } from './draft.js';
import { rootOf } from './shapes.js';

const REQUIRED: Partial<Record<PartKind, readonly string[]>> = {
  document: ['info'],
  info: ['title', 'version'],
  license: ['name'],
  server: ['url'],
  serverVariable: ['default'],
  externalDocs: ['url'],
  tag: ['name'],
  parameter: ['name', 'in'],
  response: ['description'],
  discriminator: ['propertyName'],
  securityScheme: ['type'],
};

/** Mending leaves such a description empty. For any other required field, and without mending, there is a warning. */
export function keepRequiredFields({ document, removals }: Draft): Warning[] {
  const root = removals.size > 0 ? rootOf(document) : undefined;
  if (!root) return [];
  const needsDescriptions = dialectOf(document) < '3.2';
  const warnings: Warning[] = [];
  eachPlace(root, (part) => {
    const { fields, type } = part;
    for (const { key, action, mend } of fields.$ref === undefined ? (removals.get(fields) ?? []) : []) {
      const isText = key === 'description';
      if (key in fields || !REQUIRED[type.name]?.includes(String(key)) || (isText && !needsDescriptions)) continue;
      const message = `overlay ${action.label} leaves ${part.pointer || 'the document'} invalid: it must have "${key}".`;
      if (isText && mend) fields.description = '';
      else warnings.push({ code: 'invalid-update', pointer: '', message, name: action.query });
    }
  });
  return warnings;
}
