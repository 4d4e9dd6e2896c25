import { chunksOf } from '../../common/page.js';
import { TAKES, type TeamLeg } from '../legs.js';
import type { Task } from './Worklist.js';

/** One instruction to one team. */
export interface TeamRequest {
  readonly leg: TeamLeg;
  readonly tasks: readonly Task[];
}

/** The fewest requests of at most `size` members that carry these tasks' legs. */
export function teamRequests(
  tasks: readonly Task[],
  legsOf: (task: Task) => readonly TeamLeg[],
  size: number,
): TeamRequest[] {
  const groups = new Map<string, { leg: TeamLeg; tasks: Task[] }>();
  for (const task of tasks) {
    for (const leg of legsOf(task)) {
      if (!groups.get(leg.key)?.tasks.push(task)) groups.set(leg.key, { leg, tasks: [task] });
    }
  }
  return [...groups.values()]
    .toSorted((a, b) => TAKES.indexOf(a.leg.action) - TAKES.indexOf(b.leg.action))
    .flatMap((group) => chunksOf(group.tasks, size).map((chunk) => ({ leg: group.leg, tasks: chunk })));
}
