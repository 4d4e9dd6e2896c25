import type { MemberIndex } from '../../launchdarkly/MemberDirectory.js';
import type { UserError } from '../change.js';
import { adminShift, type Move } from '../entry.js';
import { userError } from '../input/Problems.js';
import type { Options } from '../input/readOptions.js';
import type { Services } from '../Services.js';
import { MAX_MEMBERS, type Policy } from './policy.js';
import { memberCountText } from './warnings.js';

export function sizeGuard(members: number): UserError[] {
  if (members <= MAX_MEMBERS) return [];
  const message = `One change may have ${memberCountText(MAX_MEMBERS)}, and this has ${memberCountText(members)}. Split it.`;
  return [userError('LIMIT_EXCEEDED', [], message)];
}

export function countGuard(moves: readonly Move[], { expectedCount }: Options): UserError[] {
  if (expectedCount === null || expectedCount === moves.length) return [];
  const message = `This would change ${memberCountText(moves.length)}, but expectedCount is ${expectedCount}.`;
  return [userError('COUNT_MISMATCH', ['options', 'expectedCount'], message)];
}

export function confirmationGuard(
  moves: readonly Move[],
  options: Options,
  { confirmAbove }: Policy,
): UserError[] {
  if (options.dryRun || options.expectedCount !== null || moves.length <= confirmAbove) return [];
  const message = `This would change ${memberCountText(moves.length)}, more than the ${confirmAbove} allowed without confirming. Read the plan and run it with applyChange, or send expectedCount: ${moves.length}.`;
  return [userError('CONFIRMATION_REQUIRED', ['options', 'expectedCount'], message)];
}

/** Admins are only counted when the moves lower their number, which spares most changes a request. */
export async function adminGuard(
  moves: readonly Move[],
  { launchDarkly, policy }: Services,
  known?: MemberIndex,
): Promise<UserError[]> {
  const shift = moves.reduce((sum, move) => sum + adminShift(move, policy), 0);
  if (shift >= 0 || policy.minAdmins === 0) return [];
  const admins = await launchDarkly.members.admins(policy.adminCustomRoles, known);
  const left = admins.length + shift;
  return left >= policy.minAdmins ? [] : [tooFewAdmins(left, policy)];
}

export function tooFewAdmins(left: number, { minAdmins }: Policy): UserError {
  const message = `This would leave ${memberCountText(left)} with admin access, and the policy asks for ${minAdmins} (minAdmins). Make someone else an admin first.`;
  return userError('TOO_FEW_ADMINS', [], message);
}
