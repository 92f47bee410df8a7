import { Source } from '../openapi/source.js';
import { Pass } from './pass.js';
import { Pruner } from './prune.js';
import { Roots } from './sweep.js';

const specimens: unknown[] = [];

/**
 * V8 forgets an object's shape when its last instance is collected, and with it all code that it had optimized for
 * that shape. Between two calls none of ours is alive, so every full collection would send the pipeline back to the
 * interpreter. One idle instance of each class, made for a document that holds nothing, prevents that.
 */
export function keepSpecimens(): void {
  if (specimens.length > 0) return;
  const rules = { include: ['*'] };
  const roots = new Roots(rules, undefined);
  const source = new Source({ openapi: '3.1.0', paths: { '/': { get: {} } } });
  specimens.push(new Pruner(new Pass(source, rules, { report: false, isRoot: roots.hasComponent }), roots));
}
