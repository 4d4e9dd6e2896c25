import { z } from 'zod';
import type { RecordedRequest } from './readRequest.js';

export type Fault = {
  when?: (request: RecordedRequest) => boolean;
  /** Matching requests to let by first. */
  skip?: number;
  /** Defaults to 1. Infinity is allowed. */
  times?: number;
} & (
  | {
      kind: 'status';
      status: number;
      /** A string is sent as text/html, as a proxy's error page would be. */
      body?: unknown;
      headers?: Record<string, string>;
      afterSaving?: boolean;
    }
  /** Destroys the socket and saves nothing. */
  | { kind: 'dropBefore' }
  /** Saves, then destroys the socket. */
  | { kind: 'dropAfter' }
  /** Destroys the socket, or answers with `status`, and carries the write out `afterMs` later. */
  | { kind: 'landLate'; afterMs: number; status?: number }
  /** Saves the first of a semantic patch's instructions. `ok` answers as if all were saved. */
  | { kind: 'firstInstructionOnly'; answer: 'ok' | 'drop' }
  /** A bulk or team update that is silent on every second member. `saved` says whether those were written. */
  | { kind: 'omitMembers'; saved: boolean }
  /** Calls `until` before or after saving, and answers once it settles. */
  | { kind: 'hold'; afterSaving: boolean; until: () => Promise<unknown> | void }
);

const severalInstructions = z.object({ instructions: z.array(z.unknown()).min(2) });

/** Decides which injected fault, if any, a request meets. */
export class FaultQueue {
  private entries: { fault: Fault; skip: number; times: number }[] = [];

  add(fault: Fault): void {
    this.entries.push({ fault, skip: fault.skip ?? 0, times: fault.times ?? 1 });
  }

  clear(): void {
    this.entries = [];
  }

  /** The oldest fault that is due wins, but the request counts toward the `skip` of all it matches. */
  take(request: RecordedRequest): Fault | undefined {
    let taken: Fault | undefined;
    for (const entry of this.entries) {
      if (entry.times <= 0 || !matches(entry.fault, request)) continue;
      if (entry.skip > 0) {
        entry.skip -= 1;
      } else if (!taken) {
        entry.times -= 1;
        taken = entry.fault;
      }
    }
    return taken;
  }
}

function matches(fault: Fault, request: RecordedRequest): boolean {
  const isBulkUpdate = request.method === 'PATCH' && /^\/api\/v2\/(members$|teams\/)/.test(request.path);
  if (fault.kind === 'omitMembers' && !isBulkUpdate) return false;
  if (fault.kind === 'landLate' && request.method === 'GET') return false;
  if (fault.kind === 'firstInstructionOnly' && !severalInstructions.safeParse(request.body).success) {
    return false;
  }
  return fault.when?.(request) ?? true;
}
