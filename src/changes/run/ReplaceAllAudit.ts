import { type Access, sameAccess, withParts } from '../../access/access.js';
import { type Member, teamRoles } from '../../access/member.js';
import { remember } from '../../common/remember.js';
import type { Entry, Move } from '../model/entry.js';
import { codeOf, settled } from '../model/entryState.js';
import { VERDICTS } from '../model/verdict.js';
import { emptyEntry } from '../plan/Plan.js';
import type { Journal } from '../record/Journal.js';

/** Finds the members whom a `replaceAll*` changed beyond the plan, and gives each an entry. */
export class ReplaceAllAudit {
  /** The members who have to be read. */
  readonly suspects = new Set<string>();
  readonly #entries: Map<string | null, Entry>;

  constructor(
    private readonly journal: Journal,
    private readonly spared: ReadonlyMap<string, Access>,
    /** Any of the planned moves: it shows what the instruction does. */
    private readonly sample: Move,
  ) {
    this.#entries = new Map(journal.entries.map((entry) => [entry.memberId, entry]));
  }

  /** For the members that LaunchDarkly's reply lists as updated. */
  noteListed(ids: Iterable<string>, at: number): void {
    for (const id of ids) {
      const before = this.spared.get(id);
      const isUnplanned = before ? !sameAccess(before, this.#replaced(before)) : !this.#entries.has(id);
      if (!isUnplanned) continue;
      this.#record(id, at, { before: before ?? null, after: before ? this.#replaced(before) : null });
      this.suspects.add(id);
    }
  }

  /** For when the reply is lost or incomplete. */
  suspectEveryone(): void {
    for (const [id, before] of this.spared) {
      if (!sameAccess(before, this.#replaced(before))) this.suspects.add(id);
    }
  }

  observe(members: ReadonlyMap<string, Member>, at: number): void {
    for (const id of this.suspects) {
      const member = members.get(id);
      if (!member) continue;
      const entry = this.#entries.get(id);
      const listed = entry && codeOf(entry.state) === 'UNPLANNED';
      if (!listed && !sameAccess(member.access, this.#replaced(member.access))) continue;
      const before = this.spared.get(id) ?? null;
      const after = before ? this.#replaced(before) : member.access;
      this.#record(id, at, { before, after, email: member.email, teamRoles: teamRoles(member) });
    }
  }

  #replaced(access: Access): Access {
    return withParts(access, this.sample.after, this.sample.parts);
  }

  #record(memberId: string, at: number, fields: Partial<Entry>): void {
    const entry = remember(this.#entries, memberId, () => {
      const { intent, parts } = this.sample;
      return this.journal.add({ ...emptyEntry(this.journal.entries.length, intent), memberId, parts });
    });
    const state = settled(VERDICTS.unplanned, { at, landsBy: 0, partial: null });
    this.journal.revise(entry, { ...fields, state });
  }
}
