import { writtenParts } from '../../access/update.js';
import { quoted } from '../../common/wording.js';
import type { LaunchDarkly } from '../../launchdarkly/LaunchDarkly.js';
import { nullOn } from '../../launchdarkly/UpstreamError.js';
import type { Move } from '../model/entry.js';
import { failed, type Verdict } from '../model/verdict.js';

export type RoleIds = ReadonlyMap<string, string>;

/** Each role's ID by key, from a read that began at `since` or later. Null where roles cannot be listed. */
export async function currentRoleIds({ roles }: LaunchDarkly, since = Infinity): Promise<RoleIds | null> {
  const existing = await nullOn(403, roles.asOf(since));
  return existing && new Map(existing.map(({ key, id }) => [key, id]));
}

/**
 * The moves that would assign a custom role which has been deleted, with their verdicts. One would fail its whole
 * request. A role made anew under the same key is not the one that was planned, and may allow anything.
 */
export async function movesWithMissingRoles(
  moves: readonly Move[],
  boundIds: Iterable<readonly [string, string]>,
  launchDarkly: LaunchDarkly,
  since?: number,
): Promise<[Move, Verdict][]> {
  const assigning = moves.filter(
    (move) => move.after.customRoles.length > 0 && writtenParts(move).includes('customRoles'),
  );
  const current = assigning.length > 0 ? await currentRoleIds(launchDarkly, since) : null;
  if (!current) return [];
  const bound = new Map(boundIds);
  return assigning.flatMap((move): [Move, Verdict][] => {
    const isAnother = (key: string): boolean =>
      !move.before.customRoles.includes(key) && bound.has(key) && bound.get(key) !== current.get(key);
    const key = move.after.customRoles.find((each) => !current.has(each) || isAnother(each));
    if (key === undefined) return [];
    const how = current.has(key) ? ': it was deleted, and another was made under its key' : '';
    return [[move, failed(`The custom role ${quoted(key)} no longer exists${how}.`, 'EDITED')]];
  });
}
