import fc from 'fast-check';
import * as any from './arbitraries.js';
import * as means from './Replay.js';

const emails = fc.subarray(any.NAMES.map(any.emailOf), { minLength: 1 });
const teamKeys = fc.subarray(any.TEAMS, { minLength: 1 });

export const lockOutStep = fc.record({ name: fc.constant('LockOut'), variables: fc.record({ emails }) });

/** A call that moves named members, for `runStep`. */
export const teamStep = fc.oneof(
  fc.record({ name: fc.constantFrom('JoinTeams', 'LeaveTeams'), variables: fc.record({ emails, teamKeys }) }),
  fc.record({
    name: fc.constant('SetAccess'),
    variables: fc.record({
      members: fc.uniqueArray(
        fc.record(
          {
            email: fc.constantFrom(...any.NAMES.map(any.emailOf)),
            teams: fc.subarray(any.TEAMS),
            role: any.baseRole,
          },
          { requiredKeys: ['email', 'teams'] },
        ),
        { selector: ({ email }) => email, minLength: 1 },
      ),
    }),
  }),
);

const synced = ({ teams }: means.Access) => teams.filter((key) => key === any.SYNCED_TEAM);

/** A whole list has to repeat a synced team, since nobody can be taken out of one. */
export function keepingSyncedTeams(step, held: Record<string, means.Access>) {
  if (step.name !== 'SetAccess') return step;
  const members = step.variables.members.map((each) =>
    each.teams ? { ...each, teams: [...each.teams, ...synced(held[each.email])] } : each,
  );
  return { ...step, variables: { members } };
}

/** The teams and grants that any step should leave a member with, on Enterprise. */
export function tiesAfter({ name, variables }, email: string, held: means.Access) {
  const named = variables.emails?.includes(email);
  if (named && name === 'LockOut') return { teams: synced(held), grants: [] };
  let meaning = means.setAccess({ teams: variables.members?.find((each) => each.email === email)?.teams });
  if (named && name === 'JoinTeams') meaning = means.joinTeams(variables.teamKeys);
  if (named && name === 'LeaveTeams') meaning = means.leaveTeams(variables.teamKeys);
  const { teams, grants } = meaning(held)(held);
  return { teams, grants };
}
