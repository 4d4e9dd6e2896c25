import { BASE_ROLES } from '../access/access.js';
import type { Given, Maybe, Problems } from '../common/Problems.js';
import { quoted, suggestion } from '../common/wording.js';
import type { PastQuestion } from './accessAt.js';
import type { WatchServices } from './WatchServices.js';

/** A caller's "now" may be a little ahead of ours. */
const CLOCK_SKEW_MS = 60_000;

export async function readPastQuestion(
  services: WatchServices,
  givenTime: number,
  roleNames: Maybe<readonly string[]>,
  problems: Problems,
): Promise<PastQuestion> {
  const time = problems.time(givenTime, ['time']) ?? 0;
  if (time > services.clock.now() + CLOCK_SKEW_MS) {
    problems.invalid(['time'], 'This time is in the future. Give one that has passed.');
  }
  const names = problems.texts(roleNames, ['effectiveRoles']);
  return { time, roles: names.length > 0 ? await readRoles(services, names, problems) : undefined };
}

/** A role that has since been deleted can be asked about. A typo must not be answered with "nobody". */
async function readRoles(
  { store }: WatchServices,
  names: readonly Given[],
  problems: Problems,
): Promise<string[]> {
  const [listed, overview] = await Promise.all([store.history.keys('role'), store.scans.overview()]);
  const held = overview?.roles.map(({ key }) => key) ?? [];
  const keys = [...new Set([...BASE_ROLES, 'owner', ...listed, ...held])];
  return names.flatMap(({ value, path }) => {
    const fitting = keys.includes(value)
      ? [value]
      : keys.filter((key) => key.toLowerCase() === value.toLowerCase());
    // Where roles could never be listed, there is no telling.
    if (fitting.length > 0 || listed.length === 0) return fitting.length > 0 ? fitting : value;
    const message = `No scan has seen a role with the key ${quoted(value)}.${suggestion(value, keys)}`;
    problems.add('CUSTOM_ROLE_NOT_FOUND', path, message);
    return [];
  });
}
