import type { IncomingMessage } from 'node:http';
import { headersOver, notFound, toServe, type Reply } from '../exchange.js';
import { createFeatureGuard, type FeatureGuardOptions } from '../guard.js';
import { basePathOf, serveDocs } from '../handler.js';
import type { DocsOptions } from '../options.js';
import { NodeIncoming } from './node.js';

// The little of Fastify that the plugins use, so that its types are not needed to install this package.
interface FastifyReply {
  readonly sent: boolean;
  code(status: number): FastifyReply;
  headers(values: Reply['headers']): FastifyReply;
  getHeader(name: string): unknown;
  send(body?: Buffer): FastifyReply;
}
type FastifyHandler = (request: { raw: IncomingMessage }, reply: FastifyReply) => Promise<unknown>;
interface Fastify {
  prefix: string;
  route(options: object): unknown;
  addHook(name: 'onRequest', hook: FastifyHandler): unknown;
}

/** Fastify hands a plugin its own options too. */
function ownOptions<T extends object>(options: T): T {
  return Object.fromEntries(
    Object.entries(options).filter(([key]) => !['prefix', 'logLevel', 'logSerializers'].includes(key)),
  ) as T;
}

function answer(reply: FastifyReply, given: Reply): FastifyReply {
  // The host has answered in the meantime, after a timeout of its own.
  if (reply.sent) return reply;
  const { status, body } = given;
  // Fastify adds to the cookies by itself.
  const headers = headersOver(given, (name) => (name === 'vary' ? reply.getHeader(name) : undefined));
  return reply
    .code(status)
    .headers(headers)
    .send(body && Buffer.from(body.buffer, body.byteOffset, body.length));
}

/**
 * The docs handler as a Fastify plugin. Its routes stay out of what `@fastify/swagger` generates.
 *
 * @throws {@link SieveError} as `createDocsHandler` does.
 * @example
 * await app.register(fastifyDocs, { document: () => app.swagger(), authenticate });
 */
export async function fastifyDocs(instance: object, options: DocsOptions): Promise<void> {
  const app = instance as Fastify;
  const serve = serveDocs(ownOptions(options));
  const mount = app.prefix.replace(/\/$/, '');
  const base = basePathOf(options);
  const handler: FastifyHandler = async (request, reply) =>
    answer(reply, (await serve(new NodeIncoming(request.raw, { mount, stripped: '', native: request }))) ?? notFound());
  for (const url of [...(base || mount ? [base] : []), `${base}/*`])
    app.route({ method: ['GET', 'HEAD'], url, schema: { hide: true }, handler });
}

/**
 * The feature guard as a Fastify plugin. It guards all routes of the instance that it is registered on.
 *
 * @throws {@link SieveError} as `createFeatureGuard` does.
 * @example
 * await app.register(fastifyFeatureGuard, { document: () => app.swagger(), features });
 */
export async function fastifyFeatureGuard(instance: object, options: FeatureGuardOptions): Promise<void> {
  const app = instance as Fastify;
  const serve = toServe(createFeatureGuard(ownOptions(options)));
  app.addHook('onRequest', async (request, reply) => {
    const refusal = await serve(new NodeIncoming(request.raw, { mount: '', stripped: '', native: request }));
    return refusal && answer(reply, refusal);
  });
}

// Fastify's mark for a plugin whose hooks are to reach beyond its own scope.
Object.assign(fastifyFeatureGuard, { [Symbol.for('skip-override')]: true });
