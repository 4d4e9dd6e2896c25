import { type UserError, userError } from '../../common/Problems.js';
import { memberCountText } from '../../common/wording.js';
import type { Options } from '../input/readOptions.js';
import { type Move, pendingMoves } from '../model/entry.js';
import { MAX_MEMBERS, type Policy } from '../model/policy.js';
import type { Whole } from './Trial.js';

export function sizeGuard(members: number): UserError[] {
  if (members <= MAX_MEMBERS) return [];
  const message = `One change may have ${memberCountText(MAX_MEMBERS)}, and this has ${memberCountText(members)}. Split it.`;
  return [userError('LIMIT_EXCEEDED', [], message)];
}

export function countGuard({ moves, expectedCount = null }: Whole): UserError[] {
  const pending = pendingMoves(moves).length;
  if (expectedCount === null || expectedCount === pending) return [];
  const message = `This would change ${memberCountText(pending)}, but expectedCount is ${expectedCount}.`;
  return [userError('COUNT_MISMATCH', ['options', 'expectedCount'], message)];
}

export function confirmationGuard(moves: readonly Move[], options: Options, policy: Policy): UserError[] {
  if (options.dryRun || options.expectedCount !== null || moves.length <= policy.confirmAbove) return [];
  const message = `This would change ${memberCountText(moves.length)}, more than the ${policy.confirmAbove} allowed without confirming. Read the plan and run it with applyChange, or send expectedCount: ${pendingMoves(moves).length}.`;
  return [userError('CONFIRMATION_REQUIRED', ['options', 'expectedCount'], message)];
}
