import { type Access, type Part, PARTS, sameAccess, withTarget } from '../../access/access.js';
import { emailKey, type Member, teamRoles } from '../../access/member.js';
import type { Instruction } from '../../launchdarkly/instructions.js';
import type { Entry, Outcome } from '../change.js';
import { REASONS } from '../entry.js';
import type { MemberName } from '../input/Lookup.js';
import type { Protection } from '../guard/protection.js';

/** The whole plan as one `replaceAll*` instruction. */
export interface Sweep {
  readonly instruction: Instruction;
  /** The access of every member whom it should leave alone, by ID. */
  readonly spared: ReadonlyMap<string, Access>;
}

/** The access that some members should get. A part that is absent stays as it is. */
export type Target = Partial<Access>;

/** The entries of a change in the making. It does no I/O. */
export class Plan {
  readonly entries: Entry[] = [];
  /** The member behind each entry, by its position. */
  readonly members: Member[] = [];
  /** The ID of every custom role that a listed member holds, by key. */
  readonly roleIds = new Map<string, string>();
  /** A filter chose the members, so the caller may not know how many there are. */
  byFilter = false;
  sweep: Sweep | undefined;
  /** It adds or removes single custom roles, rather than setting the list. */
  relative = false;
  revertOf: string | null = null;
  readonly #missing = new Set<string>();
  /** Most changes have one target for everyone. */
  #last: { target: Target; parts: readonly Part[] } | undefined;

  constructor(readonly protection: Protection) {}

  add(member: Member, target: Target): Entry {
    const before = member.access;
    const after = withTarget(before, target);
    const protectedAs = this.protection(member);
    let outcome: Outcome = 'PENDING';
    if (sameAccess(before, after)) outcome = 'UNCHANGED';
    else if (protectedAs !== null) outcome = this.byFilter ? 'SKIPPED' : 'FAILED';

    for (const { key, id } of member.customRoles) this.roleIds.set(key, id);
    const entry: Entry = {
      position: this.entries.length,
      memberId: member.id,
      email: member.email,
      before,
      after,
      parts: this.#partsOf(target),
      teamRoles: teamRoles(member),
      outcome,
      reason: outcome === 'UNCHANGED' ? null : protectedAs,
      leftAs: null,
    };
    this.entries.push(entry);
    this.members[entry.position] = member;
    return entry;
  }

  /** Lists a member who must not be written, with what they would have got. */
  addRefused(member: Member, target: Target, outcome: Outcome, reason: string): void {
    Object.assign(this.add(member, target), { outcome, reason });
  }

  addMissing({ by, value }: Pick<MemberName, 'by' | 'value'>, email: string | null = null): void {
    const name = by === 'email' ? emailKey(value) : value;
    if (this.#missing.has(name)) return;
    this.#missing.add(name);
    this.entries.push({
      ...emptyEntry(this.entries.length),
      ...(by === 'id' ? { memberId: value, email } : { email: value }),
      reason: REASONS.missing,
    });
  }

  #partsOf(target: Target): readonly Part[] {
    if (this.#last?.target !== target) {
      this.#last = { target, parts: PARTS.filter((part) => target[part] !== undefined) };
    }
    return this.#last.parts;
  }
}

export function emptyEntry(position: number): Entry {
  return {
    position,
    memberId: null,
    email: null,
    before: null,
    after: null,
    parts: [],
    teamRoles: [],
    outcome: 'SKIPPED',
    reason: null,
    leftAs: null,
  };
}
