import type pg from 'pg';
import { StoreUnavailable } from '../Backend.js';
import { codeOf, outageOf, READ_ONLY } from './failures.js';

const GOODBYE_MS = 500;

/** A connection whose every statement can have a deadline, and which can be ended without the server's help. */
export class Connection {
  lost = false;
  /** Names the server's side of it, once known. */
  session: string | undefined;

  constructor(
    readonly client: pg.Client,
    /** Called when this connection shows that the others are probably useless too. */
    private readonly onOutage: () => void,
  ) {
    const lose = (): void => void (this.lost = true);
    // Unheard, the error event would end the process.
    client.on('error', lose).on('end', lose);
  }

  async query<Row extends pg.QueryResultRow>(
    text: string,
    values: readonly unknown[],
    withinMs: number | undefined,
  ): Promise<pg.QueryResult<Row>> {
    const deadline = withinMs === undefined ? undefined : setTimeout(this.onOutage, withinMs);
    try {
      return await this.client.query<Row>(text, [...values]);
    } catch (error) {
      const outage = outageOf(error, this.lost);
      // After a failover, a new connection may reach the new primary.
      if (codeOf(error) === READ_ONLY) this.onOutage();
      throw outage ?? error;
    } finally {
      clearTimeout(deadline);
    }
  }

  assertOpen(): void {
    if (this.lost) {
      throw new StoreUnavailable('the connection to PostgreSQL was lost, and its locks with it.');
    }
  }

  /** Fails whatever is waiting on it. */
  cut(): void {
    this.lost = true;
    this.client.connection.stream.destroy();
  }

  async end(): Promise<void> {
    this.lost = true;
    const deadline = setTimeout(() => this.cut(), GOODBYE_MS);
    await this.client.end().catch(() => {});
    clearTimeout(deadline);
  }
}
