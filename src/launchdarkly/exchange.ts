import type { IncomingHttpHeaders } from 'node:http';
import type { Dispatcher } from 'undici';

export interface Answer {
  readonly status: number;
  readonly headers: IncomingHttpHeaders;
  /** Bytes, not text: undici keeps the last answer of each connection, and bytes cost the garbage collector nothing. */
  readonly body: Buffer;
}

/** One request and its whole answer. undici's `request` would wrap the body in a stream that nothing here needs. */
export function exchange(dispatcher: Dispatcher, request: Dispatcher.DispatchOptions): Promise<Answer> {
  return new Promise((resolve, reject) => {
    const chunks: Buffer[] = [];
    let status = 0;
    let headers: IncomingHttpHeaders = {};
    dispatcher.dispatch(request, {
      // Its presence tells undici which version of the handler this is.
      onRequestStart() {},
      onResponseStart(_controller, answeredStatus, answeredHeaders) {
        status = answeredStatus;
        headers = answeredHeaders;
      },
      onResponseData: (_controller, chunk) => void chunks.push(chunk),
      onResponseEnd: () =>
        resolve({
          status,
          headers,
          body: Buffer.concat(chunks.splice(0)),
        }),
      onResponseError: (_controller, error) => reject(error),
    });
  });
}
