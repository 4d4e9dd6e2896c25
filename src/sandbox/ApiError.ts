import { randomUUID } from 'node:crypto';

const codes = new Map<number, string>([
  [400, 'invalid_request'],
  [401, 'unauthorized'],
  [403, 'forbidden'],
  [404, 'not_found'],
  [405, 'method_not_allowed'],
  [409, 'conflict'],
  [413, 'request_too_large'],
  [429, 'rate_limited'],
]);

/** A refusal. Routes throw it before they change anything. */
export class ApiError extends Error {
  readonly body: object;

  constructor(
    readonly status: number,
    message: string,
    shape: 'full' | 'messageOnly' = 'full',
  ) {
    super(message);
    const code = codes.get(status) ?? 'internal_error';
    this.body = shape === 'full' ? { code, message, id: randomUUID() } : { message };
  }
}
