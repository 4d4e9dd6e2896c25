import { once } from 'node:events';
import { type AddressInfo, connect, createServer, type Socket } from 'node:net';
import { onTestFinished } from 'vitest';

/** Stands before PostgreSQL. A silenced connection stays open at both ends, and carries nothing. */
export async function silentProxy(databaseUrl: string) {
  const url = new URL(databaseUrl);
  const port = Number(url.port);
  const sockets: Socket[] = [];
  let forwardsNew = true;
  const server = createServer({ allowHalfOpen: true }, (near) => {
    sockets.push(near.on('error', () => {}));
    if (!forwardsNew) return;
    const far = connect({ host: url.hostname, port, allowHalfOpen: true });
    sockets.push(far.on('error', () => {}));
    near.pipe(far).pipe(near);
  }).listen(0, '127.0.0.1');
  await once(server, 'listening');
  onTestFinished(() => {
    server.close();
    for (const socket of sockets) socket.destroy();
  });
  url.port = String((server.address() as AddressInfo).port);
  return {
    url: url.href,
    silence({ newOnesToo = false } = {}) {
      forwardsNew = !newOnesToo;
      for (const socket of sockets) socket.unpipe().resume();
    },
  };
}
