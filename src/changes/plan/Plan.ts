import { randomUUID } from 'node:crypto';
import { type Access, type Part, sameAccess } from '../../access/access.js';
import { applyEdit, type Edit, editsTeams, partsOf } from '../../access/edit.js';
import { emailKey, fullAccess, type Member, teamRoles } from '../../access/member.js';
import type { TeamSnapshot } from '../../access/teams.js';
import { asksAnything, type Timeline } from '../../access/timeline/Timeline.js';
import { NONE } from '../../common/NONE.js';
import { remember } from '../../common/remember.js';
import type { Instruction } from '../../launchdarkly/instructions.js';
import type { Veto } from '../guard/Trial.js';
import { inTurns } from '../impact/inTurns.js';
import type { MemberName } from '../input/Lookup.js';
import type { Advice, NewChange, Term, Warning } from '../model/change.js';
import { type Entry, isEffective, isMove, type Move, teamFactsOf } from '../model/entry.js';
import { codeOf, REPEATING, settled, UNCHANGED, WAITING } from '../model/entryState.js';
import type { Intent } from '../model/intent.js';
import { type LockOut, type LockOuts, lockOutsAgainst } from '../model/lockOuts.js';
import { type Verdict, VERDICTS } from '../model/verdict.js';
import type { Protection } from '../services/ProtectedMembers.js';
import { afterReading, project } from './project.js';

/** The whole plan as one `replaceAll*` instruction. */
export interface ReplaceAll {
  readonly instruction: Instruction;
  /** The access of every member whom it should leave alone, by ID. */
  readonly spared: ReadonlyMap<string, Access>;
}

type PlannedDetail = 'byFilter' | 'newMembers' | 'revertOf' | 'extensionOf' | 'serviceTokens';

/** The entries of a change in the making. It does no I/O. */
export class Plan {
  readonly id = randomUUID();
  readonly entries: Entry[] = [];
  /** The member behind each entry, by its position. */
  readonly members: Member[] = [];
  /** The ID of every custom role that a listed member holds or gets back, by key. */
  readonly roleIds = new Map<string, string>();
  /** What the planner has to say of the change, as it is to be recorded. */
  readonly details: { -readonly [Key in PlannedDetail]?: NewChange[Key] } = {};
  /** A filter lifts no lock-out unless it lists the members or asks for those locked out, and nor does its revert. */
  namesMembers = true;
  /** For a revert or an extension: the number of the change that it is about, by which it is older or newer than a lock-out. */
  originSeq = Infinity;
  /** For a planner that has more to say once it is known what follows each timer. */
  afterProjection: (() => Promise<void>) | undefined;
  /** Reads that are on their way, and that no write waits for. */
  readonly advice: Promise<Advice>[] = [];
  /** Asked once the guards have left out whom they will. */
  replaceAll: (() => ReplaceAll | undefined) | undefined;
  /** About the request itself. They stay with the change for good. */
  readonly warnings: Warning[] = [];
  /** JSON to be stored with the change, by name. */
  readonly attachments = new Map<string, unknown>();
  /** For a change that is temporary although the caller did not say so. */
  revertAt: number | null = null;
  readonly #missing = new Set<string>();
  /** Most changes have one edit for everyone, and most members share their access with others. */
  #last: { intent: Intent; parts: readonly Part[]; results: Map<Access, Access> } | undefined;

  constructor(
    readonly protection: Protection,
    /** What `add` makes of an edit. Once the plan is made, that of its first member. */
    public intent: Intent,
  ) {}

  get memberIds(): string[] {
    return this.members.flatMap(({ id }) => id);
  }

  /** The guards judge only the members who were read. */
  get movesRead(): Move[] {
    return this.entries.filter(isMove).filter(({ position }) => this.members[position]);
  }

  add(member: Member, edit: Edit): Entry {
    const last = this.#last?.intent;
    return this.addIntent(member, last?.edit === edit ? last : { ...this.intent, edit });
  }

  addIntent(member: Member, intent: Intent): Entry {
    const { edit } = intent;
    const before = editsTeams(edit) ? fullAccess(member) : member.access;
    if (this.#last?.intent !== intent) this.#last = { intent, parts: partsOf(edit), results: new Map() };
    const { parts, results } = this.#last;
    const after = remember(results, before, () => applyEdit(edit, before));
    for (const { key, id } of member.customRoles) this.roleIds.set(key, id);
    const entry: Entry = {
      position: this.entries.length,
      memberId: member.id,
      email: member.email,
      before,
      after,
      intent,
      parts,
      teamRoles: teamRoles(member),
      isInvited: member.pendingInvite,
      teams: NONE,
      later: NONE,
      shortfall: null,
      state: sameAccess(before, after) ? UNCHANGED : WAITING,
    };
    this.entries.push(entry);
    this.members[entry.position] = member;
    return entry;
  }

  /** Lists a member who must not be written, with what they would have got. */
  addRefused(member: Member, edit: Edit, verdict: Verdict): void {
    this.add(member, edit).state = settled(verdict);
  }

  addMissing({ by, value }: Pick<MemberName, 'by' | 'value'>, email: string | null = null): void {
    const name = by === 'email' ? emailKey(value) : value;
    if (this.#missing.has(name)) return;
    this.#missing.add(name);
    const known = by === 'id' ? { memberId: value, email } : { email: value };
    this.entries.push({ ...emptyEntry(this.entries.length, this.intent), ...known });
  }

  /** Works out what the change means for the members who have a timeline. It is a step there even where it writes nothing. */
  project(timelines: ReadonlyMap<string, Timeline>, term: Term): void {
    if (timelines.size === 0) return;
    for (const entry of this.entries.filter(isMove)) {
      const [member, timeline] = [this.members[entry.position], timelines.get(entry.memberId)];
      if (!member || !timeline || !asksAnything(entry.intent)) continue;
      if (entry.state !== UNCHANGED && entry.state !== WAITING) continue;
      const read = afterReading(timeline, member, 0, entry.before);
      Object.assign(entry, project(entry, read, this.id, term));
      if (entry.state === UNCHANGED) entry.state = REPEATING;
    }
  }

  /** Gives each entry the facts about its teams. */
  learn(snapshots: readonly TeamSnapshot[], timelines: ReadonlyMap<string, Timeline>): void {
    for (const move of this.entries.filter(isMove)) {
      const member = this.members[move.position];
      if (member) move.teams = teamFactsOf(move, { member, timeline: timelines.get(member.id) }, snapshots);
    }
  }

  /**
   * Notes the lock-outs that the change lifts. Where it starts, lifts or restores one, even an entry with nothing
   * to write goes to the run, which reads the member under the write lock.
   */
  meet(lockOuts: LockOuts, locksOut: boolean): void {
    for (const move of this.entries.filter(isMove)) {
      const against = this.namesMembers ? lockOutsAgainst(move, lockOuts) : NONE;
      if (against.length > 0 && against.every(({ afterSeq }) => this.originSeq > afterSeq)) {
        const lifts = [...(move.intent.lifts ?? []), ...against.map(({ changeId }) => changeId)];
        move.intent = { ...move.intent, lifts };
      }
      const { lifts, restores } = move.intent;
      const holds = ({ isSuspended, changeId }: LockOut): boolean =>
        !isSuspended && !lifts?.includes(changeId);
      const other = lifts && lockOuts.get(move.memberId)?.find(holds);
      if (other) move.intent = { ...move.intent, staysOutBy: other.changeId };
      if (move.state === UNCHANGED && (locksOut || lifts || restores)) move.state = REPEATING;
    }
  }

  /** Settles the entries that the veto has a verdict on. A lock-out is also the better reason for a conflict. */
  leaveOut(veto: Veto, locksOut: boolean): Promise<void> {
    return inTurns(this.entries.filter(isMove), (move) => {
      const member = this.members[move.position];
      const isOpen = move.state === WAITING || (move.state === REPEATING && (locksOut || isEffective(move)));
      const verdict = member && (isOpen || codeOf(move.state) === 'EDITED') ? veto(move, member) : undefined;
      if (verdict && (isOpen || verdict.code === 'LOCKED_OUT')) move.state = settled(verdict);
    });
  }
}

export function emptyEntry(position: number, intent: Intent): Entry {
  return {
    position,
    memberId: null,
    email: null,
    before: null,
    after: null,
    intent,
    parts: NONE,
    teamRoles: NONE,
    isInvited: false,
    teams: NONE,
    later: NONE,
    shortfall: null,
    state: settled(VERDICTS.missing),
  };
}
