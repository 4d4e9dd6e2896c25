import { ApiError } from '../ApiError.js';
import type { RouteContext } from '../RouteContext.js';
import type { SandboxMember } from '../SandboxAccount.js';
import { listQuery } from '../listQuery.js';
import { memberRenderer } from '../memberRenderer.js';

export function getMember(context: RouteContext, id: string): object {
  return memberRenderer(context.account, listQuery.expand(context.request))(requireMember(context, id));
}

export function requireMember({ account, index }: RouteContext, id: string): SandboxMember {
  const member = index.find(id === 'me' ? account.tokenMemberId : id);
  if (!member) throw new ApiError(404, 'Member not found');
  return member;
}
