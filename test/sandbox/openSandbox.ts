import { onTestFinished } from 'vitest';
import {
  generateAccount,
  startSandbox,
  type Sandbox,
  type SandboxMember,
  type SandboxOptions,
} from '../../src/sandbox/index.js';

export const SEMANTIC = 'application/json; domain-model=launchdarkly.semanticpatch';

/** The fields that tests read, from whichever route answered. */
export interface Body extends Record<string, unknown> {
  items: Record<string, unknown>[];
  _links: Record<string, { href: string }>;
  members?: string[] | null;
  errors?: Record<string, string>[] | null;
}

export interface Answer {
  status: number;
  headers: Headers;
  body: Body;
}

type Name = 'owner' | 'self' | 'ana' | 'ben' | 'chen' | 'dara' | 'eli';

export interface OpenSandbox extends Record<Name, SandboxMember> {
  sandbox: Sandbox;
  get: (path: string) => Promise<Answer>;
  patch: (path: string, body: unknown, contentType?: string) => Promise<Answer>;
  bulk: (...instructions: object[]) => Promise<Answer>;
  /** The IDs that a list filter gives. */
  find: (filter: string) => Promise<unknown[]>;
  roleId: (key: string) => string;
}

/** A sandbox that closes with the test. By default it holds only the seven fixed members. */
export async function openSandbox(options: SandboxOptions = {}): Promise<OpenSandbox> {
  const account = options.account ?? generateAccount({ members: 7 });
  const sandbox = await startSandbox({ host: '127.0.0.1', ...options, account });
  onTestFinished(() => sandbox.close());

  const call = async (
    path: string,
    init: RequestInit,
    type: string = 'application/json',
  ): Promise<Answer> => {
    const headers = { authorization: sandbox.token, 'content-type': type };
    const response = await fetch(`${sandbox.url}/api/v2${path}`, { ...init, headers });
    return { status: response.status, headers: response.headers, body: (await response.json()) as Body };
  };
  const get: OpenSandbox['get'] = (path) => call(path, {});
  const patch: OpenSandbox['patch'] = (path, body, type) =>
    call(path, { method: 'PATCH', body: JSON.stringify(body) }, type);
  const at = (position: number): SandboxMember => account.members[position]!;
  return {
    sandbox,
    get,
    patch,
    bulk: (...instructions) => patch('/members', { instructions }, SEMANTIC),
    find: async (filter) =>
      (await get(`/members?filter=${encodeURIComponent(filter)}`)).body.items.map((item) => item._id),
    roleId: (key) => account.roles.find((role) => role.key === key)!.id,
    owner: at(0),
    self: at(1),
    ana: at(2),
    ben: at(3),
    chen: at(4),
    dara: at(5),
    eli: at(6),
  };
}

export const ids = (...members: SandboxMember[]): string[] => members.map(({ id }) => id);

export const setRole = (value: string, ...members: SandboxMember[]): object => ({
  kind: 'replaceMembersRoles',
  value,
  memberIDs: ids(...members),
});
