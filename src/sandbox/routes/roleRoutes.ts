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

function renderRole(role: SandboxRole): object {
  const { id, key, name, description, policy = [], presetStatements, basePermissions = 'no_access' } = role;
  const _links = { self: link(`/api/v2/roles/${encodeURIComponent(key)}`) };
  const preset = presetStatements && { _presetBundleVersion: 1, _presetStatements: presetStatements };
  return { _id: id, _links, key, name, description, policy, basePermissions, ...preset };
}
