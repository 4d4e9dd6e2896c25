import { partKey } from '../../access/access.js';
import { inSlices } from '../../common/inSlices.js';
import { writtenParts } from '../../access/update.js';
import type { Entry } from '../change.js';
import { adminShift, isMove, type Move } from '../entry.js';
import type { Policy } from '../guard/policy.js';

export const BATCH_SIZE = 250;

/** A member who is still to be written, with what this run has learned about them. */
export interface Task {
  readonly move: Move;
  /** The same for members who are given the same values. */
  readonly target: string;
  /** Held back until the change's new admins are in place. */
  goesLast: boolean;
  /** When the member was last read; 0 if that read no longer counts. */
  readAt: number;
  /** A write may have reached the member. */
  sent: boolean;
  /** How often LaunchDarkly accepted the request and yet did not confirm the member. */
  misses: number;
  /** LaunchDarkly's reason for refusing the member, until a read shows whether part of the write landed. */
  refusal: string | undefined;
  /** Must go through the route for one member. */
  alone: boolean;
}

export function isOpen({ move }: Pick<Task, 'move'>): boolean {
  return move.outcome === 'PENDING' || move.outcome === 'UNKNOWN';
}

/** The order of writing: members with the same target together, so that a batch needs few instructions. */
export class Worklist {
  #byMember: Map<string, Task> | undefined;
  #head = 0;

  private constructor(
    private readonly tasks: readonly Task[],
    /** Whether some members gain admin access while others lose it. */
    readonly swapsAdmins: boolean,
  ) {}

  /** For the entries that are not settled yet. */
  static async of(entries: readonly Entry[], policy: Policy, readAt = 0): Promise<Worklist> {
    const groups = new Map<string, Task[]>();
    const demotions: Task[] = [];
    let promotes = false;
    await inSlices(entries, (move) => {
      if (!isMove(move) || !isOpen({ move })) return;
      const values = writtenParts(move)
        .map((part) => partKey(move.after, part))
        .join();
      const group = groups.get(values) ?? [];
      if (group.length === 0) groups.set(values, group);
      const target = group[0]?.target ?? values;
      const task = {
        move,
        target,
        goesLast: false,
        readAt,
        sent: false,
        misses: 0,
        refusal: undefined,
        alone: false,
      };
      group.push(task);
      const shift = adminShift(move, policy);
      if (shift < 0) demotions.push(task);
      promotes ||= shift > 0;
    });
    const tasks = [...groups.values()].flat();
    if (!promotes || demotions.length === 0) return new Worklist(tasks, false);
    for (const task of demotions) task.goesLast = true;
    return new Worklist(
      tasks.toSorted((a, b) => Number(a.goesLast) - Number(b.goesLast)),
      true,
    );
  }

  find(memberId: string): Task | undefined {
    this.#byMember ??= new Map(this.tasks.map((task) => [task.move.memberId, task]));
    return this.#byMember.get(memberId);
  }

  open(limit = Infinity): Task[] {
    const tasks: Task[] = [];
    for (let index = this.#head; index < this.tasks.length && tasks.length < limit; index++) {
      const task = this.tasks[index];
      if (task && isOpen(task)) tasks.push(task);
      else if (tasks.length === 0) this.#head = index + 1;
    }
    return tasks;
  }
}

/** The leading tasks that may share a request. */
export function leadingBatch(tasks: readonly Task[]): Task[] {
  const [first] = tasks;
  const end = tasks.findIndex(({ goesLast, alone }) => goesLast !== first?.goesLast || alone !== first.alone);
  return tasks.slice(0, end === -1 ? undefined : end);
}
