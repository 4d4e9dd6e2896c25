import { setImmediate as breathe } from 'node:timers/promises';
import { inSlices } from '../../common/inSlices.js';
import type { Maybe } from '../../common/Problems.js';
import { remember } from '../../common/remember.js';
import { memberNames } from '../input/Lookup.js';
import type { Entry } from '../model/entry.js';
import type { Planner } from './Planner.js';
import { readRequestedEdit, type RequestedEdit } from './requestedEdit.js';

export interface NamedMembers {
  readonly memberIDs?: Maybe<readonly string[]>;
  readonly emails?: Maybe<readonly string[]>;
}

export function countListed(members: Maybe<NamedMembers>): number {
  return (members?.memberIDs?.length ?? 0) + (members?.emails?.length ?? 0);
}

/** The same edit for members listed by ID or email. */
export function namedPlanner(kind: string, members: NamedMembers, requested: RequestedEdit): Planner {
  const { memberIDs, emails } = members;
  return {
    kind,
    input: [memberIDs ?? [], emails ?? [], requested],
    listed: countListed(members),
    async fill(planning) {
      const { lookup, problems, plan } = planning;
      if (!memberIDs?.length && !emails?.length) {
        const path = [emails && !memberIDs ? 'emails' : 'memberIDs'];
        problems.invalid(path, 'No member is listed. Give at least one in memberIDs or emails.');
      }
      const names = memberNames(problems.texts(memberIDs, ['memberIDs']), problems.texts(emails, ['emails']));
      await breathe();
      const edit = await readRequestedEdit(requested, planning);
      const found = await lookup.members(names);
      const planned = new Map<string, Entry>();
      await inSlices(names, (name, index) => {
        const member = found[index];
        if (member) remember(planned, member.id, () => plan.add(member, edit));
        else plan.addMissing(name);
      });
    },
  };
}
