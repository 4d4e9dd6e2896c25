import type { Maybe } from '../../common/Problems.js';
import { type FilterInput, filterPlanner } from './filterPlanner.js';
import { countListed, type NamedMembers, namedPlanner } from './namedPlanner.js';
import type { Planner } from './Planner.js';
import type { RequestedEdit } from './requestedEdit.js';

export interface ChosenMembers extends NamedMembers {
  readonly filter?: Maybe<FilterInput>;
}

/** The same edit for members who are either named or picked by a filter. */
export function chosenPlanner(kind: string, members: ChosenMembers, requested: RequestedEdit): Planner {
  if (!members.filter) return namedPlanner(kind, members, requested);
  const planner = filterPlanner(kind, members.filter, requested);
  if (countListed(members) === 0) return planner;
  return {
    ...planner,
    input: [planner.input, members.memberIDs, members.emails],
    async fill({ problems }) {
      problems.invalid(['filter'], 'Give memberIDs and emails, or a filter, not both.');
    },
  };
}
