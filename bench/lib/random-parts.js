// Hides random real parts of a description: operations, properties, schemas, union members and enum values.
import { operationsOf } from '../../test/support/oracle.js';
import { picker } from '../../test/support/instances.js';
import { eachPart } from '../../test/support/schema-walk.js';

const PERCENTS = Array.from({ length: 100 }, (_, index) => index);
const MARKERS = [{ 'x-internal': true }, { 'x-audience': 'partner' }];

/** How many in a hundred are hidden, by the keyword that they stand under. */
export const ALL_KINDS = { operations: 8, properties: 8, schemas: 3, oneOf: 8, anyOf: 8, enum: 15 };

/** Edits the description in place, and gives how many parts it has marked. The name is the seed. */
export function hideRandomParts(document, name, shares = ALL_KINDS) {
  const pick = picker(
    [...name].reduce((hash, letter) => (hash * 31 + letter.charCodeAt(0)) | 0, Number(process.env.SEED ?? 1)),
  );
  const isDrawn = (kind) => pick(PERCENTS) < (shares[kind] ?? 0);
  let count = 0;
  const mark = (part, markers) => {
    Object.assign(part, markers);
    count++;
  };
  for (const [, operation] of operationsOf(document)) if (isDrawn('operations')) mark(operation, pick(MARKERS));
  eachPart(document, ({ part, isSchema, keyword }) => {
    if (!isSchema) return;
    if (isDrawn(keyword)) mark(part, pick(MARKERS));
    const values = Array.isArray(part.enum) ? part.enum.filter((value) => typeof value === 'string') : [];
    if (values.length > 0 && isDrawn('enum')) mark(part, { 'x-enum-visibility': { [pick(values)]: pick(MARKERS) } });
  });
  return count;
}
