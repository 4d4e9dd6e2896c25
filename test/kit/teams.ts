import { mail } from './accounts.js';
import { hurry } from './time.js';
import { KEYS, type World } from './World.js';

const ACCESS = '{ role customRoles teams maintains }';
export const TEAM_PAYLOAD = `{ ok userErrors { code path message } change { id status patches
  counts { updated failed conflict unchanged } warnings { code message memberCount }
  entries(limit: 20) { nodes { email outcome reason before ${ACCESS} after ${ACCESS} } } } }`;

/** Sends one mutation, written as in the playground, and skips through the server's pauses. */
export async function mutate(world: World, call: string, key = KEYS.portal) {
  return (await hurry(world, world.api.as(key).data(`mutation { result: ${call} ${TEAM_PAYLOAD} }`))).result;
}

export const named = (...names: string[]) => `emails: ${JSON.stringify(mail(...names))}`;

/** Such as "WRITER auditor in:web maintains:Data". */
export function standing(world: World, name: string) {
  const { role, customRoles } = world.access(name);
  const { teamKeys, grants = [] } = world.member(name);
  const teams = teamKeys.toSorted().map((key) => `in:${key}`);
  return [
    role,
    ...customRoles,
    ...teams,
    ...grants.map(({ teamKey }) => `maintains:${teamKey}`).toSorted(),
  ].join(' ');
}

export const teamOf = (world: World, key: string) =>
  world.sandbox.account.teams.find((team) => team.key === key);
export const writesTo =
  (key: string) =>
  ({ method, path }) =>
    method === 'PATCH' && path.endsWith(`/teams/${key}`);
