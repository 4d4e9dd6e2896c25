import type { JsonPatch, SemanticPatch } from './instructions.js';
import type { Transport } from './Transport.js';
import { isObject, objectsOf, textsOf } from './wire.js';

export interface BulkReply {
  readonly updated: ReadonlySet<string>;
  /** LaunchDarkly's reason, by member ID. */
  readonly refused: ReadonlyMap<string, string>;
}

const BULK_ROUTE = 'PATCH /members';
const SINGLE_ROUTE = 'PATCH /members/{id}';
const BULK_RETRY_MS = 5 * 60_000;

/** The two routes that change members. Each call is one request, never repeated. */
export class MemberWriter {
  #bulkForbiddenUntil = 0;

  constructor(private readonly transport: Transport) {}

  /** False for some minutes after the bulk route gave 403, as it does on plans below Enterprise. */
  get bulkAllowed(): boolean {
    return Date.now() >= this.#bulkForbiddenUntil;
  }

  rememberBulkForbidden(): void {
    this.#bulkForbiddenUntil = Date.now() + BULK_RETRY_MS;
  }

  /** Milliseconds until the rate limit lets the next write go. */
  delay(route: 'bulk' | 'single'): number {
    return this.transport.pacer.delay(route === 'bulk' ? BULK_ROUTE : SINGLE_ROUTE);
  }

  async patchMany(body: SemanticPatch): Promise<BulkReply> {
    const contentType = 'application/json; domain-model=launchdarkly.semanticpatch';
    const json = await this.transport.send({ route: BULK_ROUTE, path: '/members', body, contentType });
    const reply = isObject(json) ? json : {};
    const refused = new Map<string, string>();
    for (const [id, reason] of objectsOf(reply.errors).flatMap((error) => Object.entries(error))) {
      refused.set(id, this.transport.quotable(typeof reason === 'string' ? reason : JSON.stringify(reason)));
    }
    return { updated: new Set(textsOf(reply.members)), refused };
  }

  /** Resolves to whether the reply is the member's record, which is how LaunchDarkly confirms the write. */
  async patchOne(id: string, body: JsonPatch): Promise<boolean> {
    const path = `/members/${encodeURIComponent(id)}`;
    const json = await this.transport.send({
      route: SINGLE_ROUTE,
      path,
      body,
      contentType: 'application/json',
    });
    return isObject(json) && json._id === id;
  }
}
