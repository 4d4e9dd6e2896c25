import type { Server } from 'node:http';

/** Listens on loopback, and prints the address in the words that Rolecall's own log uses. */
export function announce(server: Server): void {
  server.listen(0, '127.0.0.1', () => {
    const address = server.address();
    if (address && typeof address === 'object') console.log(`listening at http://127.0.0.1:${address.port}`);
  });
}
