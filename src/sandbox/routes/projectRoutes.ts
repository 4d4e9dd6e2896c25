import { createHash } from 'node:crypto';
import { ApiError } from '../ApiError.js';
import type { RouteContext } from '../RouteContext.js';
import type { SandboxEnvironment, SandboxProject } from '../SandboxAccount.js';
import { link, paginate } from '../paginate.js';

export const projectRoutes = {
  get: (context: RouteContext, projectKey: string): object => {
    const { key, tags = [] } = findProject(context, projectKey);
    const _links = { self: link(context.request.path) };
    return { _id: madeUp('project', key), _links, key, name: key, tags, includeInSnippetByDefault: false };
  },

  environments: (context: RouteContext, projectKey: string): object =>
    paginate(findProject(context, projectKey).environments ?? [], 100, context, (environment) =>
      renderEnvironment(projectKey, environment),
    ),

  flag: (context: RouteContext, projectKey: string, flagKey: string): object => {
    const flag = findProject(context, projectKey).flags?.find(({ key }) => key === flagKey);
    if (!flag) throw new ApiError(404, 'Flag not found');
    return {
      _links: { self: link(context.request.path) },
      _version: 1,
      key: flag.key,
      name: flag.key,
      kind: 'boolean',
      creationDate: Date.UTC(2025, 0, 1),
      variations: [{ value: true }, { value: false }],
      temporary: true,
      tags: flag.tags ?? [],
      experiments: { baselineIdx: 0, items: [] },
      customProperties: {},
      archived: false,
    };
  },
};

function findProject({ account }: RouteContext, projectKey: string): SandboxProject {
  const project = account.projects?.find(({ key }) => key === projectKey);
  if (!project) throw new ApiError(404, 'Project not found');
  return project;
}

function renderEnvironment(projectKey: string, environment: SandboxEnvironment): object {
  const { key, tags = [], critical = false } = environment;
  const path = `/api/v2/projects/${encodeURIComponent(projectKey)}/environments/${encodeURIComponent(key)}`;
  return {
    _id: madeUp('environment', path),
    _links: { self: link(path) },
    key,
    name: key,
    apiKey: environment.apiKey ?? `sdk-${madeUp('sdk', path)}`,
    mobileKey: environment.mobileKey ?? `mob-${madeUp('mobile', path)}`,
    color: critical ? 'd0021b' : '417505',
    defaultTtl: 0,
    secureMode: false,
    defaultTrackEvents: false,
    requireComments: critical,
    confirmChanges: critical,
    tags,
    critical,
  };
}

/** Twenty-four hex digits that are the same on every request. */
function madeUp(purpose: string, name: string): string {
  return createHash('sha256').update(`${purpose} ${name}`).digest('hex').slice(0, 24);
}
