import type { RouteContext } from '../RouteContext.js';

export function getCallerIdentity({ account }: RouteContext): object {
  return {
    accountId: account.id,
    authKind: 'token',
    tokenKind: account.serviceToken ? 'service' : 'personal',
    tokenName: 'Sandbox token',
    tokenId: '5a4db0c5a4db0c5a4db0c5a4',
    memberId: account.tokenMemberId,
    serviceToken: account.serviceToken,
  };
}
