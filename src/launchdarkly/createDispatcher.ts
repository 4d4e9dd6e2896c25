import { Agent, type Dispatcher, EnvHttpProxyAgent } from 'undici';

export interface ProxyOptions {
  readonly httpsProxy?: string;
  readonly noProxy?: string;
}

/** A connection pool for one address. Plain HTTP only ever goes to loopback, so it never takes the proxy. */
export function createDispatcher(url: string, { httpsProxy, noProxy = '' }: ProxyOptions): Dispatcher {
  const pool = { connections: 64, connectTimeout: 5000 };
  return httpsProxy && url.startsWith('https:')
    ? new EnvHttpProxyAgent({ ...pool, httpsProxy, httpProxy: '', noProxy })
    : new Agent(pool);
}
