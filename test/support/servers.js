import { once } from 'node:events';
import { createServer } from 'node:http';
import { onTestFinished } from 'vitest';
import { ids } from './checks.js';

/** Listens on a free loopback port until the test ends, and gives the origin. */
export async function listen(listener) {
  const server = createServer(listener).listen(0, '127.0.0.1');
  await once(server, 'listening');
  onTestFinished(() => void server.close().closeAllConnections());
  return `http://127.0.0.1:${server.address().port}`;
}

export const ANONYMOUS = ['login', 'listProducts'];
export const CUSTOMER = [...ANONYMOUS, 'listOrders', 'getOrder'];
export const SUPPORT = [...CUSTOMER, 'refundOrder'];
export const ADMIN = [
  'login',
  'listProducts',
  'createProduct',
  'listOrders',
  'getOrder',
  'refundOrder',
  'listAuditEntries',
];

/** The header `x-roles: a,b` stands for a sign-in. */
export function byHeader(request) {
  const roles = request.headers.get('x-roles');
  return roles === null ? null : { authenticated: true, roles: roles.split(',') };
}

/** Calls a handler without a socket. */
export const ask = (handler, path, headers, { method, ...context } = {}) =>
  handler(new Request(`http://localhost${path}`, { method, headers }), context);

/** The operations in a reply, or its status if it has none. */
export async function shown(reply) {
  const response = await reply;
  return response.status === 200 ? ids(await response.json()) : response.status;
}
