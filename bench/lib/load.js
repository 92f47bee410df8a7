import { once } from 'node:events';
import { connect } from 'node:net';

const CONNECTIONS = 64;

/**
 * Requests a second that a server on loopback answers. The client only counts bytes, into one buffer, so that the
 * server is the slower side even for a large reply.
 */
export async function rate(url, headers, seconds) {
  const { host, port, pathname } = new URL(url);
  const request = Buffer.from(
    `GET ${pathname} HTTP/1.1\r\n${Object.entries({ host, ...headers })
      .map((pair) => `${pair.join(': ')}\r\n`)
      .join('')}\r\n`,
  );
  const buffer = Buffer.alloc(1 << 20);
  const start = performance.now();
  let answered = 0;

  async function client() {
    let missing = 0;
    const callback = (length) => {
      if (missing === 0) {
        const head = buffer.toString('latin1', 0, buffer.indexOf('\r\n\r\n') + 4);
        if (!head.startsWith('HTTP/1.1 200')) throw new Error(`${url} answered: ${head}`);
        missing = head.length + Number(/content-length: (\d+)/i.exec(head)[1]);
      }
      if ((missing -= length) > 0) return;
      answered++;
      if (performance.now() - start < seconds * 1000) socket.write(request);
      else socket.destroy();
    };
    const socket = connect({ host: '127.0.0.1', port, onread: { buffer, callback } }, () => socket.write(request));
    await once(socket, 'close');
  }
  await Promise.all(Array.from({ length: CONNECTIONS }, client));
  return answered / ((performance.now() - start) / 1000);
}
