import { ApiError } from '../ApiError.js';
import type { RouteContext } from '../RouteContext.js';
import type { SandboxRole } from '../SandboxAccount.js';
import { link, paginate } from '../paginate.js';

export const roleRoutes = {
  list: (context: RouteContext): object => paginate(context.account.roles, 1000, context, renderRole),

  get: ({ account }: RouteContext, keyOrId: string): object => {
    const role = account.roles.find(({ id, key }) => key === keyOrId || id === keyOrId);
    if (!role) throw new ApiError(404, 'Custom role not found');
    return renderRole(role);
  },
};

function renderRole({ id, key, name, description }: SandboxRole): object {
  const _links = { self: link(`/api/v2/roles/${encodeURIComponent(key)}`) };
  return { _id: id, _links, key, name, description, policy: [], basePermissions: 'no_access' };
}
