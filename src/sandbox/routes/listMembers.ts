import { ApiError } from '../ApiError.js';
import { joinPage } from '../RenderCache.js';
import type { RouteContext } from '../RouteContext.js';
import type { SandboxMember } from '../SandboxAccount.js';
import { listQuery } from '../listQuery.js';
import { lastSeenFilter, memberMatchers, type Matcher } from '../memberMatchers.js';
import { memberRenderer } from '../memberRenderer.js';
import { paginate } from '../paginate.js';
import { jsonOrText } from '../readRequest.js';
import { validated } from '../validated.js';

export function listMembers(context: RouteContext): object {
  const { account, index, request, sorter, rendered } = context;
  const filters = listQuery.filters(request);
  const matchers = filters.map(([field, value]) => matcherFor(field, value, context));
  const ids = filters.find(([field]) => field === 'id')?.[1];

  let members: readonly SandboxMember[] = ids === undefined ? account.members : index.findAll(ids.split('|'));
  if (matchers.length > 0) members = members.filter((member) => matchers.every((matches) => matches(member)));
  if (request.query.sort) members = sorter.sort(members, request.query.sort);
  const expand = listQuery.expand(request);
  const render = memberRenderer(account, expand);
  return rendered
    ? joinPage(paginate(members, 1000, context, rendered.through(expand, render)))
    : paginate(members, 1000, context, render);
}

function matcherFor(field: string, value: string, context: RouteContext): Matcher {
  switch (field) {
    case 'query':
      return memberMatchers.query(decodeAgain(value));
    case 'role':
      return memberMatchers.roles(value, context);
    case 'email':
      return memberMatchers.emails(value, context);
    case 'team':
      return memberMatchers.team(value, context);
    case 'lastSeen':
      return memberMatchers.lastSeen(
        validated(lastSeenFilter, jsonOrText(value), 'lastSeen filter'),
        context,
      );
    case 'id': {
      const ids = new Set(value.split('|'));
      return ({ id }) => ids.has(id);
    }
    case 'noteam': {
      const wanted = listQuery.boolean(field, value);
      return ({ teamKeys }) => (teamKeys.length === 0) === wanted;
    }
    default:
      throw new ApiError(400, `Members cannot be filtered by "${field}"`);
  }
}

/** LaunchDarkly appears to URL-decode `query:` a second time, which turns a plus into a space. */
function decodeAgain(value: string): string {
  try {
    return decodeURIComponent(value.replaceAll('+', ' '));
  } catch {
    throw new ApiError(400, 'The query filter holds an invalid URL escape');
  }
}
