// Sealed cookies: encrypted, tamper-proof and expiring, so that a session needs no store and any replica can read it.
import { createCipheriv, createDecipheriv, hkdfSync, randomBytes } from 'node:crypto';
import { deflateRawSync, inflateRawSync } from 'node:zlib';
import { SieveError } from '../../errors.js';

const CIPHER = 'aes-256-gcm';
const IV_BYTES = 12;
const TAG_BYTES = 16;
/** Browsers drop a cookie that is larger, without a word. */
const MAX_COOKIE = 4096;

export class SealedCookies {
  private readonly keys: Buffer[];

  /**
   * @param secrets The first seals; all open, so that a secret can be changed without signing everyone out.
   * @param purpose Goes into the key: applications that share a secret cannot read each other's cookies.
   */
  constructor(
    secrets: readonly string[],
    purpose: string,
    private readonly attributes: string,
  ) {
    this.keys = secrets.map((secret) => Buffer.from(hkdfSync('sha256', secret, purpose, 'openapi-sieve cookie', 32)));
  }

  /** A `Set-Cookie` value. */
  set(name: string, value: unknown, seconds: number): string {
    const cookie = this.setIfItFits(name, value, seconds);
    if (cookie) return cookie;
    throw new SieveError(
      'limit-exceeded',
      'This viewer does not fit into a cookie. Keep fewer roles, with the option "viewer".',
    );
  }

  setIfItFits(name: string, value: unknown, seconds: number): string | undefined {
    const iv = randomBytes(IV_BYTES);
    const cipher = createCipheriv(CIPHER, this.keys[0]!, iv).setAAD(Buffer.from(name));
    const text = deflateRawSync(JSON.stringify([Date.now() + seconds * 1000, value]));
    const sealed = Buffer.concat([iv, cipher.update(text), cipher.final(), cipher.getAuthTag()]).toString('base64url');
    return name.length + sealed.length < MAX_COOKIE
      ? `${name}=${sealed}; Max-Age=${seconds}; ${this.attributes}`
      : undefined;
  }

  clear(name: string): string {
    return `${name}=; Max-Age=0; ${this.attributes}`;
  }

  /** The value; `undefined` when there is no such cookie, and `null` when it is forged or has expired. */
  get<T>(request: Request, name: string): T | null | undefined {
    const cookies = (request.headers.get('cookie') ?? '').split(/;\s*/);
    const sealed = cookies.find((cookie) => cookie.startsWith(`${name}=`))?.slice(name.length + 1);
    if (!sealed) return undefined;
    const bytes = Buffer.from(sealed, 'base64url');
    for (const key of this.keys) {
      try {
        const decipher = createDecipheriv(CIPHER, key, bytes.subarray(0, IV_BYTES), { authTagLength: TAG_BYTES });
        decipher.setAAD(Buffer.from(name)).setAuthTag(bytes.subarray(-TAG_BYTES));
        const text = Buffer.concat([decipher.update(bytes.subarray(IV_BYTES, -TAG_BYTES)), decipher.final()]);
        const [expires, value] = JSON.parse(inflateRawSync(text).toString()) as [number, T];
        return expires > Date.now() ? value : null;
      } catch {
        // Not sealed with this key.
      }
    }
    return null;
  }
}
