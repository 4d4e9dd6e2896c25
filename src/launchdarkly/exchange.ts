import type { IncomingHttpHeaders } from 'node:http';
import type { Dispatcher } from 'undici';

export interface Answer {
  readonly status: number;
  readonly headers: IncomingHttpHeaders;
  /** Bytes, not text: undici keeps the last answer of each connection, and bytes cost the garbage collector nothing. */
  readonly body: Buffer;
}

/** A request that got no whole answer. It keeps no cause, which could hold a proxy's password. */
export class NoAnswer extends Error {
  override readonly name = 'NoAnswer';

  constructor(
    /** A few words or a code, such as ECONNREFUSED. */
    reason: string,
    /** Whether any of the request went out. */
    readonly wasSent: boolean,
    /** What a proxy answered, when it would not open a tunnel. */
    readonly proxyStatus?: number,
  ) {
    super(reason);
  }

  get timedOut(): boolean {
    return this.message === TIMED_OUT;
  }
}

const TIMED_OUT = 'timed out';

/**
 * One request and its whole answer, or a `NoAnswer`. The time limit covers the queue, the proxy, TLS and the last
 * byte, which undici's own timeouts and signals do not. Its `request` would also wrap the body in a needless stream.
 */
export function exchange(
  dispatcher: Dispatcher,
  request: Dispatcher.DispatchOptions,
  timeoutMs: number,
): Promise<Answer> {
  return new Promise((resolve, reject) => {
    const chunks: Buffer[] = [];
    let status = 0;
    let headers: IncomingHttpHeaders = {};
    let sending: Dispatcher.DispatchController | undefined;
    let late: NoAnswer | undefined;
    const timer = setTimeout(() => {
      late = new NoAnswer(TIMED_OUT, sending !== undefined);
      reject(late);
      sending?.abort(late);
    }, timeoutMs).unref();
    dispatcher.dispatch(request, {
      onRequestStart(controller) {
        // The caller has been told that it was not sent, so it must not go out now.
        if (late) return controller.abort(late);
        // A write gets its whole time from here, so that it cannot land after we stop waiting.
        if (!sending && request.method !== 'GET') timer.refresh();
        sending = controller;
      },
      onResponseStart(_controller, answeredStatus, answeredHeaders) {
        status = answeredStatus;
        headers = answeredHeaders;
      },
      onResponseData: (_controller, chunk) => void chunks.push(chunk),
      onResponseEnd() {
        clearTimeout(timer);
        resolve({ status, headers, body: Buffer.concat(chunks.splice(0)) });
      },
      onResponseError(_controller, error) {
        clearTimeout(timer);
        reject(noAnswerOf(error, sending !== undefined));
      },
    });
  });
}

function noAnswerOf(error: Error, wasSent: boolean): NoAnswer {
  // undici gives the proxy's status only in these words.
  const status = /^Proxy response \((\d+)\)/.exec(error.message)?.[1];
  if (status) return new NoAnswer(`the proxy answered ${status}`, wasSent, Number(status));
  const code = 'code' in error ? String(error.code) : 'network error';
  return new NoAnswer(/^UND_ERR_\w+_TIMEOUT$/.test(code) ? TIMED_OUT : code, wasSent);
}
