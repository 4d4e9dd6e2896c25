import { z } from 'zod';
import type { RouteContext } from './RouteContext.js';
import type { SandboxGrant, SandboxMember } from './SandboxAccount.js';
import { stringList } from './accessRules.js';
import { semanticPatchReader } from './semanticPatch.js';

/** What ties a member to teams. */
export type Ties = Pick<SandboxMember, 'teamKeys' | 'grants'>;

export interface TeamInstruction {
  kind: string;
  memberIds: string[];
  changesMembers: boolean;
  /** What it changes for a member, or undefined if it finds nothing to do. */
  changeFor: (ties: Ties) => Partial<Ties> | undefined;
}

const wireInstruction = z.discriminatedUnion('kind', [
  z.object({ kind: z.enum(['addMembers', 'removeMembers']), values: stringList.min(1) }),
  z
    .object({
      kind: z.enum(['addPermissionGrants', 'removePermissionGrants']),
      memberIDs: stringList.min(1),
      actionSet: z.string().min(1).optional(),
      actions: stringList.min(1).optional(),
    })
    .refine(({ actionSet, actions }) => !actionSet !== !actions, 'give either actionSet or actions'),
]);
const instructionsIn = semanticPatchReader(wireInstruction);

export function teamInstructions({ request }: RouteContext, teamKey: string): TeamInstruction[] {
  return instructionsIn(request).map((wire): TeamInstruction => {
    const { kind } = wire;
    if ('values' in wire) {
      const changeFor = (ties: Ties): Partial<Ties> | undefined =>
        setMembership(ties, teamKey, kind === 'addMembers');
      return { kind, memberIds: wire.values, changesMembers: true, changeFor };
    }
    const grant = wire.actions ? { teamKey, actions: wire.actions } : { teamKey, actionSet: wire.actionSet };
    const changeFor = (ties: Ties): Partial<Ties> | undefined =>
      setGrant(ties, grant, kind === 'addPermissionGrants');
    return { kind, memberIds: wire.memberIDs, changesMembers: false, changeFor };
  });
}

export function setMembership({ teamKeys }: Ties, key: string, wanted: boolean): Partial<Ties> | undefined {
  if (teamKeys.includes(key) === wanted) return undefined;
  return { teamKeys: wanted ? [...teamKeys, key] : teamKeys.filter((held) => held !== key) };
}

function setGrant({ grants = [] }: Ties, grant: SandboxGrant, wanted: boolean): Partial<Ties> | undefined {
  const others = grants.filter((held) => canonical(held) !== canonical(grant));
  if (others.length < grants.length === wanted) return undefined;
  return { grants: wanted ? [...grants, structuredClone(grant)] : others };
}

function canonical({ teamKey, actionSet, actions }: SandboxGrant): string {
  return JSON.stringify([teamKey, actionSet, actions?.toSorted()]);
}
