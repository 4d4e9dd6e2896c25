import { expect } from 'vitest';
import * as op from '../generated/graphql.js';
import { mail } from './accounts.js';
import type { Client } from './Client.js';
import { HOUR } from './TestClock.js';
import { eventually, settled } from './time.js';
import { KEYS, type World } from './World.js';

export const TIMER_FIELDS = 'memberID email member { id } change { id } endsAt overdue reason';

/** The options of a change that ends so many hours from now. */
export const forHours = ({ clock }: World, hours: number) => ({ revertAt: clock.now() + hours * HOUR });

export async function timers(api: Client, filter = '') {
  return (await api.data(`{ temporaryAccess(limit: 1000 ${filter}) { nodes { ${TIMER_FIELDS} } } }`))
    .temporaryAccess.nodes;
}

/** The ID of the change that ends this one, once there is one. */
export function expiryId(world: World, id: string) {
  return eventually(world, async () => {
    const { reverts } = await world.api.run(op.GetChangeDocument, { id });
    const expiries = reverts.filter(({ actor }) => actor === 'rolecall:expiry');
    expect(expiries).toHaveLength(1);
    return expiries[0].id;
  });
}

export async function expiryOf(world: World, id: string) {
  return settled(world, await expiryId(world, id));
}

export async function gauge(api: Client, name: 'overdue' | 'failed') {
  return Number(new RegExp(`^rolecall_expiries_${name} (\\d+)$`, 'm').exec(await api.metrics())[1]);
}

/** A member's base role and custom roles, such as "WRITER auditor editor". */
export function rolesOf(world: World, name: string) {
  const { role, customRoles } = world.access(name);
  return [role, ...customRoles].join(' ');
}

/** The usual mutations for one member, so that a story about them takes a line for each step. */
export function changesTo(world: World, name: string, key = KEYS.portal) {
  const emails = mail(name);
  const api = () => world.api.as(key);
  return {
    setRole: (role, options?) => api().run(op.ReplaceRolesDocument, { emails, role, options }),
    add: (role, options?) => api().run(op.AddRolesDocument, { emails, customRoles: [role], options }),
    remove: (role, options?) => api().run(op.RemoveRolesDocument, { emails, customRoles: [role], options }),
    join: (team, options?) => api().run(op.JoinTeamsDocument, { emails, teamKeys: [team], options }),
    leave: (team, options?) => api().run(op.LeaveTeamsDocument, { emails, teamKeys: [team], options }),
    lockOut: (options?) => api().run(op.LockOutDocument, { emails, options }),
    setList: (customRoles, options?) =>
      api().run(op.ReplaceCustomRolesDocument, { emails, customRoles, options }),
    setEnvironments: (values, options?) =>
      api().run(op.ReplaceAttributesDocument, { emails, roleAttributes: [{ key: 'env', values }], options }),
    setAccess: (access, options?) =>
      api().run(op.SetAccessDocument, { members: [{ email: emails[0], ...access }], options }),
    importRow: (role, customRoles, options?) =>
      api().run(op.ImportDocument, {
        text: `Email,Role,Custom roles\n${emails[0]},${role},${customRoles}`,
        options,
      }),
  };
}

/** Has a second person approve a change, which must be waiting for that. */
export async function approve({ api }: World, { change }) {
  expect(change.status).toBe('AWAITING_APPROVAL');
  return (await api.as(KEYS.approver).run(op.ApproveDocument, { id: change.id })).change;
}

/** As LaunchDarkly does it: whoever holds the role loses it. */
export function deleteRole({ sandbox: { account } }: World, key: string) {
  const role = account.roles.find((each) => each.key === key);
  account.roles = account.roles.filter((each) => each !== role);
  for (const member of account.members) {
    member.customRoleIds = member.customRoleIds.filter((id) => id !== role.id);
  }
}
