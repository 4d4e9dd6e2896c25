import type { IncomingHttpHeaders, IncomingMessage } from 'node:http';
import { text } from 'node:stream/consumers';

export interface RecordedRequest {
  method: string;
  /** Includes /api/v2, and leaves out the query string. */
  path: string;
  query: Record<string, string>;
  headers: IncomingHttpHeaders;
  /** Parsed JSON, the raw text if it is not JSON, or undefined if there was no body. */
  body: unknown;
  /** Absent until the request is answered, and for good if its connection is dropped. */
  status?: number;
}

export async function readRequest(incoming: IncomingMessage): Promise<RecordedRequest> {
  const [path = '', ...search] = (incoming.url ?? '').split('?');
  const body = await text(incoming);
  return {
    method: incoming.method ?? 'GET',
    path,
    query: Object.fromEntries(new URLSearchParams(search.join('?'))),
    headers: incoming.headers,
    body: body === '' ? undefined : jsonOrText(body),
  };
}

/** Text that is not JSON is passed on, so that the schema it then fails can say what was expected. */
export function jsonOrText(source: string): unknown {
  try {
    return JSON.parse(source);
  } catch {
    return source;
  }
}
