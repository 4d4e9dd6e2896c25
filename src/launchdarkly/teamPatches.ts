import { grantOf } from '../access/grants.js';
import type { Instruction, SemanticPatch } from './instructions.js';

/** The most that is known to work. */
export const TEAM_BATCH_SIZE = 50;

export type TeamAction = 'join' | 'leave' | 'grant' | 'revoke';

export interface TeamWrite {
  readonly action: TeamAction;
  readonly team: string;
  /** The team's key, or the grant. */
  readonly item: string;
}

export function teamPath(key: string): string {
  return `/teams/${encodeURIComponent(key)}`;
}

export function teamPatchFor(write: TeamWrite, memberIds: readonly string[], comment: string): SemanticPatch {
  return { comment, instructions: [instructionFor(write, memberIds)] };
}

function instructionFor({ action, item }: TeamWrite, memberIDs: readonly string[]): Instruction {
  switch (action) {
    case 'join':
      return { kind: 'addMembers', values: memberIDs };
    case 'leave':
      return { kind: 'removeMembers', values: memberIDs };
    case 'grant':
    case 'revoke': {
      const { allows } = grantOf(item);
      return {
        kind: action === 'grant' ? 'addPermissionGrants' : 'removePermissionGrants',
        ...(typeof allows === 'string' ? { actionSet: allows } : { actions: allows }),
        memberIDs,
      };
    }
  }
}
