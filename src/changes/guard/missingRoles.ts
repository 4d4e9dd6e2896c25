import { writtenParts } from '../../access/update.js';
import type { LaunchDarkly } from '../../launchdarkly/LaunchDarkly.js';
import { nullOn } from '../../launchdarkly/UpstreamError.js';
import type { Move } from '../entry.js';
import { quoted } from '../input/Problems.js';

/** The moves that would assign a custom role which has been deleted, with the reason. One would fail its whole request. */
export async function movesWithMissingRoles(
  moves: readonly Move[],
  { roles }: LaunchDarkly,
): Promise<[Move, string][]> {
  const assigning = moves.filter(
    (move) => move.after.customRoles.length > 0 && writtenParts(move).includes('customRoles'),
  );
  const existing = assigning.length > 0 ? await nullOn(403, roles.reload()) : null;
  if (!existing) return [];
  const keys = new Set(existing.map(({ key }) => key));
  return assigning.flatMap((move): [Move, string][] => {
    const missing = move.after.customRoles.find((key) => !keys.has(key));
    return missing === undefined ? [] : [[move, `The custom role ${quoted(missing)} no longer exists.`]];
  });
}
