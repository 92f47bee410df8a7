// Authenticators that judge where a request comes from.
import { BlockList, isIP } from 'node:net';
import type { Viewer } from '../../rules/types.js';
import type { RequestContext } from '../exchange.js';
import { badOption, checkKeys } from '../options.js';
import { signedIn, type Authenticator } from './authenticator.js';

/** The options of `loopbackPass`. */
export interface LoopbackOptions {
  /** What such a reader may see. Default: signed in, with no role. */
  viewer?: Viewer;
  /** The proxies, as addresses or CIDR ranges, whose `X-Forwarded-For` is believed. Default: none. */
  trustedProxies?: readonly string[];
}

/** The options of `ipAllowList`. */
export interface IpAllowListOptions extends LoopbackOptions {
  /** Addresses and CIDR ranges, IPv4 or IPv6. */
  allow: readonly string[];
}

const OTHER_PROXY_HEADERS = ['forwarded', 'via', 'x-real-ip', 'x-forwarded-host', 'x-forwarded-proto'];

/**
 * Gives a viewer to requests from some addresses. It needs `remoteAddress`, which the Node and Fastify adapters pass.
 *
 * @throws {@link SieveError} `invalid-options` if an option is missing, unknown or wrong.
 * @example
 * ipAllowList({ allow: ['192.0.2.0/24'], viewer: { roles: ['staff'] } })
 */
export function ipAllowList(options: IpAllowListOptions): Authenticator {
  checkKeys('ipAllowList', options, ['allow', 'viewer', 'trustedProxies'], ['allow']);
  const isAllowed = matcherOf(options.allow);
  const isProxy = matcherOf(options.trustedProxies ?? []);
  const authenticate = (request: Request, { remoteAddress = '' }: RequestContext): Viewer | null => {
    // Each trusted proxy vouches for the entry that it added, which is the last. What stands before may be made up.
    const hops = request.headers.get('x-forwarded-for')?.split(',') ?? [];
    // A proxy has passed this on without saying for whom, so its own address must not count as the reader's.
    if (hops.length === 0 && isProxy(remoteAddress) && OTHER_PROXY_HEADERS.some((name) => request.headers.has(name)))
      return null;
    let address = remoteAddress;
    while (hops.length > 0 && isProxy(address)) address = withoutPort(hops.pop()!.trim());
    return isAllowed(address) ? signedIn(options.viewer) : null;
  };
  return Object.assign(authenticate, { ambient: true, reads: [] });
}

/**
 * Gives a viewer to requests from this machine. Behind a proxy on the same machine that is every request, so name the
 * proxy in `trustedProxies`, and have it send `X-Forwarded-For`: a proxy that adds no header lets everyone pass.
 *
 * @throws {@link SieveError} `invalid-options` if an option is missing, unknown or wrong.
 * @example
 * loopbackPass({ viewer: { roles: ['admin'] } })
 */
export function loopbackPass(options: LoopbackOptions = {}): Authenticator {
  checkKeys('loopbackPass', options, ['viewer', 'trustedProxies']);
  return ipAllowList({ ...options, allow: ['127.0.0.0/8', '::1'] });
}

function matcherOf(ranges: readonly string[]): (address: string) => boolean {
  if (!Array.isArray(ranges)) throw badOption('ipAllowList', 'addresses must be given as a list.');
  const list = new BlockList();
  for (const range of ranges) {
    const [, address = '', bits] = /^([^/]+)(?:\/(\d+))?$/.exec(String(range)) ?? [];
    const size = isIP(address) === 4 ? 32 : 128;
    if (!isIP(address) || Number(bits ?? 0) > size)
      throw badOption('ipAllowList', `"${range}" is no IP address or CIDR range.`);
    list.addSubnet(address, Number(bits ?? size), familyOf(address));
  }
  return (address) => isIP(address) !== 0 && list.check(address, familyOf(address));
}

function familyOf(address: string): 'ipv4' | 'ipv6' {
  return isIP(address) === 4 ? 'ipv4' : 'ipv6';
}

function withoutPort(hop: string): string {
  return /^\[(.*)\](?::\d+)?$/.exec(hop)?.[1] ?? /^([\d.]+):\d+$/.exec(hop)?.[1] ?? hop;
}
