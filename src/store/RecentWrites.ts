import type { Access } from '../access/access.js';
import type { Backend } from './Backend.js';
import { decodeAccess } from './encoding.js';
import { ROWS_PER_STATEMENT, textList } from './statements.js';

export interface RecentWrite {
  readonly changeSeq: number;
  readonly memberId: string;
  readonly before: Access;
  readonly after: Access;
  readonly at: number;
}

/** What any replica has just written, which a read may not show yet. */
export class RecentWrites {
  constructor(private readonly backend: Backend) {}

  async anySince(time: number): Promise<boolean> {
    const written = this.backend.reader.selectFrom('changes').select('seq').where('written_at', '>', time);
    return (await written.limit(1).executeTakeFirst()) !== undefined;
  }

  /** Oldest first. It may hold other members too. */
  async since(time: number, memberIds: () => readonly string[]): Promise<RecentWrite[]> {
    const { reader, dialect } = this.backend;
    const changes = await reader.selectFrom('changes').select('seq').where('written_at', '>', time).execute();
    if (changes.length === 0) return [];
    const seqs = changes.map(({ seq }) => seq);
    const ids = memberIds();
    const written = reader
      .selectFrom('entries')
      .select(['change_seq', 'member_id', 'before_access', 'after_access', 'written_at'])
      .where('written_at', '>', time)
      .orderBy('written_at');
    const rows = await (
      ids.length > ROWS_PER_STATEMENT
        ? written.where('change_seq', 'in', seqs)
        : written
            .where('member_id', 'in', textList(dialect, ids))
            .where('change_seq', '>=', Math.min(...seqs))
    ).execute();
    return rows.flatMap(({ change_seq, member_id, before_access, after_access, written_at }) =>
      member_id === null || before_access === null || after_access === null
        ? []
        : {
            changeSeq: change_seq,
            memberId: member_id,
            before: decodeAccess(before_access),
            after: decodeAccess(after_access),
            at: Number(written_at),
          },
    );
  }
}
