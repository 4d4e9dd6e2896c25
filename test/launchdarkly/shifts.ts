import type { RecordedRequest, Sandbox, SandboxMember } from '../../src/sandbox/index.js';
import { memberOf } from '../kit/accounts.js';

export const isListRead = ({ method, path }: RecordedRequest) =>
  method === 'GET' && path === '/api/v2/members';

/** Calls `act` before each list of members is served, with the number of those that came before. */
export function beforeEachPage(sandbox: Sandbox, act: (page: number, request: RecordedRequest) => void) {
  let page = 0;
  // It never fires. `when` is the one hook that is given the request.
  sandbox.inject({
    kind: 'dropBefore',
    when: (request) => (isListRead(request) && act(page++, request), false),
  });
}

export function lowerLimit({ query }: RecordedRequest, most: number) {
  query.limit = String(Math.min(Number(query.limit), most));
}

let joined = 0;

/** New members, who sort where the prefix does. */
export function join({ account }: Sandbox, prefix: string, count = 1) {
  for (let left = count; left > 0; left--) {
    account.members.push(memberOf(`${prefix}-new${++joined}`, 1_000_000 + joined));
  }
}

/** Members who have no names, in the order of the list. */
export function inOrder({ account }: Pick<Sandbox, 'account'>): SandboxMember[] {
  return account.members.toSorted((a, b) => (a.email < b.email ? -1 : 1));
}

export function leave(sandbox: Sandbox, position: number, count = 1) {
  const leaving = new Set(inOrder(sandbox).slice(position, position + count));
  sandbox.account.members = sandbox.account.members.filter((member) => !leaving.has(member));
}
