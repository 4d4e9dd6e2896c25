import { z } from 'zod';
import { ApiError } from './ApiError.js';
import type { RouteContext } from './RouteContext.js';
import type { SandboxMember } from './SandboxAccount.js';
import { accessRules, attributeMap, stringList, type Access } from './accessRules.js';
import { lastSeenFilter, memberMatchers, type Matcher } from './memberMatchers.js';
import { semanticPatchReader } from './semanticPatch.js';

/** An instruction that has passed every check, so applying it cannot fail. */
export interface Instruction {
  change: Partial<Access>;
  target: { members: SandboxMember[]; unknownIds: string[] } | { exclusions: Matcher[] };
}

const memberIDs = stringList.min(1);
const filters = z.object({
  filterLastSeen: lastSeenFilter.nullish(),
  filterQuery: z.string().nullish(),
  filterRoles: z.string().nullish(),
  filterTeamKey: z.string().nullish(),
  ignoredMemberIDs: stringList.nullish(),
});
const wireInstruction = z.discriminatedUnion('kind', [
  z.object({ kind: z.literal('replaceMembersRoles'), value: z.string(), memberIDs }),
  filters.extend({ kind: z.literal('replaceAllMembersRoles'), value: z.string() }),
  z.object({ kind: z.literal('replaceMembersCustomRoles'), values: stringList, memberIDs }),
  filters.extend({ kind: z.literal('replaceAllMembersCustomRoles'), values: stringList }),
  z.object({ kind: z.literal('replaceMembersRoleAttributes'), value: attributeMap, memberIDs }),
]);
const instructionsIn = semanticPatchReader(wireInstruction);

export function parseInstructions(context: RouteContext): Instruction[] {
  return instructionsIn(context.request).map((wire) => ({
    change: changeOf(wire, context),
    target:
      'memberIDs' in wire
        ? namedMembers(wire.memberIDs, context)
        : { exclusions: exclusionsOf(wire, context) },
  }));
}

function changeOf(wire: z.infer<typeof wireInstruction>, context: RouteContext): Partial<Access> {
  if (wire.kind === 'replaceMembersRoleAttributes') return { roleAttributes: wire.value };
  if ('values' in wire) return { customRoleIds: customRoleIds(wire.values, context) };
  accessRules.requireAssignable(wire.value, context.switches);
  return { role: wire.value, customRoleIds: [] };
}

function customRoleIds(values: string[], { account, switches }: RouteContext): string[] {
  if (values.length === 0 && switches.emptyValues === 'badRequest') {
    throw new ApiError(400, 'values must name at least one custom role');
  }
  const ids = values.map((value) => {
    const role = account.roles.find(({ id, key }) => id === value || key === value);
    if (!role) throw new ApiError(400, `Unknown custom role "${value}"`);
    return role.id;
  });
  return [...new Set(ids)];
}

function namedMembers(ids: string[], context: RouteContext): Instruction['target'] {
  requireWithinCap(ids, context);
  const members = context.index.findAll(ids);
  const known = new Set(members.map(({ id }) => id));
  const unknownIds = ids.filter((id) => !known.has(id));
  if (unknownIds.length > 0 && context.switches.unknownMemberId === 'badRequest') {
    throw new ApiError(400, `Unknown member ID "${unknownIds[0]}"`);
  }
  return { members, unknownIds };
}

function exclusionsOf(wire: z.infer<typeof filters>, context: RouteContext): Matcher[] {
  requireWithinCap(wire.ignoredMemberIDs ?? [], context);
  const ignored = new Set(wire.ignoredMemberIDs);
  const exclusions: Matcher[] = [({ id }) => ignored.has(id)];
  if (wire.filterLastSeen) exclusions.push(memberMatchers.lastSeen(wire.filterLastSeen, context));
  if (wire.filterQuery) exclusions.push(memberMatchers.query(wire.filterQuery));
  if (wire.filterRoles) exclusions.push(memberMatchers.roles(wire.filterRoles, context));
  if (wire.filterTeamKey) exclusions.push(memberMatchers.team(wire.filterTeamKey, context));
  return exclusions;
}

export function requireWithinCap(ids: string[], { switches }: RouteContext): void {
  const cap = switches.maxIdsPerInstruction;
  if (cap !== null && ids.length > cap) {
    throw new ApiError(switches.tooManyIdsStatus, `Too many member IDs: an instruction takes at most ${cap}`);
  }
}
