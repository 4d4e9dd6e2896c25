import type { RouteContext } from '../RouteContext.js';
import type { SandboxToken } from '../SandboxAccount.js';
import { link, paginate } from '../paginate.js';

const PAGE = 25;

/** Other members' personal tokens are listed only for an admin who asks with `showAll`. */
export function listTokens(context: RouteContext): object {
  const { account, index, request } = context;
  const callerRole = index.find(account.tokenMemberId)?.role;
  const showAll = request.query.showAll === 'true' && (callerRole === 'admin' || callerRole === 'owner');
  const tokens = (account.tokens ?? []).filter(
    ({ serviceToken, memberId }) => showAll || serviceToken || memberId === account.tokenMemberId,
  );
  const render = ({ id, name, memberId, serviceToken }: SandboxToken): object => {
    const creationDate = index.find(memberId)?.createdAt ?? 0;
    const _links = { self: link(`/api/v2/tokens/${id}`) };
    return {
      _id: id,
      _links,
      ownerId: account.id,
      memberId,
      name,
      serviceToken,
      creationDate,
      lastModified: creationDate,
    };
  };
  return paginate(tokens, PAGE, context, render, PAGE);
}
