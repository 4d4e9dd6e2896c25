import { ApiError } from './ApiError.js';
import type { Fault } from './FaultQueue.js';
import type { RateLimiter } from './RateLimiter.js';
import type { RouteContext } from './RouteContext.js';
import { findRoute } from './routes/findRoute.js';

/** Already serialised, so that a reply which is held shows the account as it was. */
export interface Reply {
  status: number;
  headers: Record<string, string>;
  content: string | Buffer;
}

export interface Gate {
  token: string;
  limiter: RateLimiter;
}

/** The reply to a request under a fault or none. Undefined means the connection is to be dropped. */
export async function answerRequest(
  context: RouteContext,
  gate: Gate,
  fault?: Fault,
): Promise<Reply | undefined> {
  if (!fault) return serve(context, gate);
  switch (fault.kind) {
    case 'omitMembers':
      return serve({ ...context, omitMembers: fault }, gate);
    case 'dropBefore':
      return undefined;
    case 'dropAfter':
      serve(context, gate);
      return undefined;
    case 'status': {
      if (fault.afterSaving) serve(context, gate);
      const { status, headers, body = new ApiError(status, 'Fault injected by the sandbox').body } = fault;
      return reply(status, body, headers);
    }
    case 'hold': {
      const early = fault.afterSaving ? serve(context, gate) : undefined;
      await Promise.allSettled([fault.until()]);
      return early ?? serve(context, gate);
    }
  }
}

function serve(context: RouteContext, { token, limiter }: Gate): Reply {
  let headers: Record<string, string> = {};
  try {
    if (context.request.headers.authorization !== token) throw new ApiError(401, 'Invalid access token');
    const route = findRoute(context.request);
    const admission = limiter.admit(route.name);
    headers = admission.headers;
    if (!admission.allowed) throw new ApiError(429, 'Rate limit exceeded; try again after the reset');
    if (context.request.method !== 'GET') context.rendered?.clear();
    return reply(200, route.run(context), headers);
  } catch (error) {
    if (!(error instanceof ApiError)) throw error;
    return reply(error.status, error.body, headers);
  }
}

export function reply(status: number, body: unknown, headers: Record<string, string> = {}): Reply {
  const type = typeof body === 'string' ? 'text/html' : 'application/json';
  const content = typeof body === 'string' || Buffer.isBuffer(body) ? body : JSON.stringify(body);
  return { status, content, headers: { 'Content-Type': `${type}; charset=utf-8`, ...headers } };
}
