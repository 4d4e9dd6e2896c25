import { ApiError } from './ApiError.js';
import type { Fault } from './FaultQueue.js';
import type { LateWrites } from './LateWrites.js';
import type { RateLimiter } from './RateLimiter.js';
import type { RouteContext } from './RouteContext.js';
import type { RecordedRequest } from './readRequest.js';
import { findRoute, type FoundRoute } from './routes/findRoute.js';

/** Already serialised, so that a reply which is held shows the account as it was. */
export interface Reply {
  status: number;
  headers: Record<string, string>;
  content: string | Buffer;
}

/** One request, and the parts of the sandbox that it meets. */
export interface Visit {
  request: RecordedRequest;
  token: string;
  limiter: RateLimiter;
  lateWrites: LateWrites;
  /** Whether it is to be refused, because another write was being handled when it arrived. */
  conflicts: boolean;
  now: () => number;
  contextAt: (time: number) => RouteContext;
}

/** The reply to a request under a fault or none. Undefined means the connection is to be dropped. */
export async function answerRequest(visit: Visit, fault?: Fault): Promise<Reply | undefined> {
  if (!fault) return serve(visit);
  switch (fault.kind) {
    case 'omitMembers':
      return serve(visit, { omitMembers: fault });
    case 'firstInstructionOnly': {
      const answer = serve(visit, { firstInstructionOnly: true });
      return fault.answer === 'ok' ? answer : undefined;
    }
    case 'dropBefore':
      return undefined;
    case 'dropAfter':
      serve(visit);
      return undefined;
    case 'landLate':
      admit(visit, (route) => {
        visit.lateWrites.add(visit.now() + fault.afterMs, (at) => run(route, visit.contextAt(at)));
      });
      return fault.status === undefined ? undefined : reply(fault.status, injected(fault.status));
    case 'status':
      if (fault.afterSaving) serve(visit);
      return reply(
        fault.status,
        fault.body === undefined ? injected(fault.status) : fault.body,
        fault.headers,
      );
    case 'hold': {
      const early = fault.afterSaving ? serve(visit) : undefined;
      await Promise.allSettled([fault.until()]);
      return early ?? serve(visit);
    }
  }
}

function injected(status: number): object {
  return new ApiError(status, 'Fault injected by the sandbox').body;
}

function serve(visit: Visit, twist: Partial<RouteContext> = {}): Reply {
  visit.lateWrites.settle();
  return admit(visit, (route, headers) => run(route, { ...visit.contextAt(visit.now()), ...twist }, headers));
}

/** Goes on with a request that gets past the token, the rate limit and other writes, or refuses it. */
function admit<Result>(
  { request, token, limiter, conflicts }: Visit,
  proceed: (route: FoundRoute, headers: Reply['headers']) => Result,
): Result | Reply {
  let headers: Reply['headers'] = {};
  try {
    if (request.headers.authorization !== token) throw new ApiError(401, 'Invalid access token');
    const route = findRoute(request);
    const admission = limiter.admit(route.name);
    headers = admission.headers;
    if (!admission.allowed) throw new ApiError(429, 'Rate limit exceeded; try again after the reset');
    if (conflicts) throw new ApiError(409, 'Another update is in progress; try again');
    return proceed(route, headers);
  } catch (error) {
    return refusal(error, headers);
  }
}

function run(route: FoundRoute, context: RouteContext, headers?: Reply['headers']): Reply {
  try {
    return reply(200, route.run(context), headers);
  } catch (error) {
    return refusal(error, headers);
  }
}

function refusal(error: unknown, headers?: Reply['headers']): Reply {
  if (!(error instanceof ApiError)) throw error;
  return reply(error.status, error.body, headers);
}

export function reply(status: number, body: unknown, headers: Record<string, string> = {}): Reply {
  const type = typeof body === 'string' ? 'text/html' : 'application/json';
  const content = typeof body === 'string' || Buffer.isBuffer(body) ? body : JSON.stringify(body);
  return { status, content, headers: { 'Content-Type': `${type}; charset=utf-8`, ...headers } };
}
