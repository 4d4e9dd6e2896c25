import { Agent, type Dispatcher, EnvHttpProxyAgent, Pool } from 'undici';

export interface ProxyOptions {
  readonly httpsProxy?: string;
  readonly noProxy?: string;
}

const CONNECT_MS = 5000;

/** A connection pool for one address. Plain HTTP only ever goes to loopback, so it never takes the proxy. */
export function createDispatcher(url: string, { httpsProxy, noProxy = '' }: ProxyOptions): Dispatcher {
  const pool = { connections: 64, connectTimeout: CONNECT_MS };
  return httpsProxy && url.startsWith('https:')
    ? new EnvHttpProxyAgent({
        ...pool,
        httpsProxy,
        httpProxy: '',
        noProxy,
        // Or a tunnel that is never answered would hold its place in the pool for five minutes.
        clientFactory: (proxy, options) => new Pool(proxy, { ...options, headersTimeout: CONNECT_MS }),
      })
    : new Agent(pool);
}
