import { isDeepStrictEqual } from 'node:util';
import type { SandboxAccount, SandboxMember } from './SandboxAccount.js';

interface FieldWrite {
  at: number;
  memberId: string;
  field: string;
  before: unknown;
  after: unknown;
}

/** Remembers recent writes field by field, so that reads can be shown the account without them. */
export class ReadLag {
  /** Oldest first. */
  private writes: FieldWrite[] = [];

  /** Call this before the change is made. It takes any field of a member. */
  note(member: SandboxMember, change: Partial<SandboxMember>, at: number): void {
    const held = new Map<string, unknown>(Object.entries(member));
    for (const [field, after] of Object.entries(change)) {
      // Copied, or a direct edit of a list in place would edit the record too.
      this.writes.push(structuredClone({ at, memberId: member.id, field, before: held.get(field), after }));
    }
  }

  /** The account without the writes made after `time`. It is the same object if there were none. */
  asOf(time: number, account: SandboxAccount): SandboxAccount {
    this.writes = this.writes.filter(({ at }) => at > time);
    if (this.writes.length === 0) return account;
    const byMember = new Map<string, FieldWrite[]>();
    for (const write of this.writes) {
      byMember.set(write.memberId, [write, ...(byMember.get(write.memberId) ?? [])]);
    }
    const members = account.members.map((member) => {
      const newestFirst = byMember.get(member.id);
      return newestFirst ? undo(member, newestFirst) : member;
    });
    return { ...account, members };
  }
}

/** A field that does not hold what a write left there was edited directly, and that edit is shown. */
function undo(member: SandboxMember, newestFirst: readonly FieldWrite[]): SandboxMember {
  const fields = new Map<string, unknown>(Object.entries(member));
  const edited = new Set<string>();
  for (const { field, before, after } of newestFirst) {
    if (!isDeepStrictEqual(fields.get(field), after)) edited.add(field);
    if (!edited.has(field)) fields.set(field, before);
  }
  return { ...member, ...Object.fromEntries(fields) };
}
