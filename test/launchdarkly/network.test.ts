import { expect, it, onTestFinished } from 'vitest';
import { Transport } from '../../src/launchdarkly/Transport.js';
import * as op from '../generated/graphql.js';
import { startHttpServer } from '../kit/httpServer.js';
import { TOKEN, World } from '../kit/World.js';

const HOST = 'https://127.0.0.1:1';

async function startProxy(answer: string) {
  const { server, url } = await startHttpServer(() => {});
  server.on('connect', (_request, socket) => {
    onTestFinished(() => void socket.destroy());
    socket.on('error', () => {}).write(answer);
  });
  return url.replace('//', '//me:hunter2@');
}

function failedWrite(options) {
  const transport = new Transport({ origin: HOST, token: TOKEN, timeoutMs: 200, ...options });
  onTestFinished(() => transport.close());
  return transport.send({ route: 'PATCH /members', path: '/members', body: {} }).catch((error) => error);
}

const PROXIES: [string, string, RegExp][] = [
  ['stays silent', '', /timed out.*HTTPS_PROXY/],
  ['opens the tunnel and then stays silent', 'HTTP/1.1 200 OK\r\n\r\n', /timed out/],
  ['wants a password', 'HTTP/1.1 407 Who\r\n\r\n', /407 \(Proxy Authentication Required\).*HTTPS_PROXY/],
  ['forbids the host', 'HTTP/1.1 403 No\r\n\r\n', /the proxy answered 403/],
];

it.each(PROXIES)('a write through a proxy that %s ends, and has not landed', async (_, answer, cause) => {
  expect(await failedWrite({ httpsProxy: await startProxy(answer) })).toMatchObject({
    message: expect.stringMatching(cause),
    facts: { mayHaveLanded: false },
  });
});

it.each([PROXIES[0], PROXIES[2]])(
  'a query through a proxy that %s gets the cause',
  async (_, answer, cause) => {
    const env = { LAUNCHDARKLY_API_HOST: HOST, HTTPS_PROXY: await startProxy(answer) };
    const world = await World.start({ env, timeoutMs: 100 });
    const { errors } = await world.api.post(op.ListMembersDocument);
    expect([errors[0].extensions.code, errors[0].message]).toEqual([
      'UPSTREAM_UNAVAILABLE',
      expect.stringMatching(cause),
    ]);
    expect(JSON.stringify([errors, world.logs])).not.toContain('hunter2');
  },
);

it('an answer that trickles for ever is cut off, and its write may have landed', async () => {
  const { url } = await startHttpServer((_request, response) => {
    const drip = setInterval(() => response.write(' '), 20);
    response.on('close', () => clearInterval(drip));
  });
  expect((await failedWrite({ origin: url, timeoutMs: 500 })).facts).toEqual({
    mayHaveLanded: true,
    timedOut: true,
  });
});
