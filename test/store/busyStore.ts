import * as op from '../generated/graphql.js';
import { mail } from '../kit/accounts.js';

/** When format-1-busy.sql was written. Its timers end one, two and three hours later. */
export const WRITTEN_AT = Date.parse('2026-12-20T15:32:00Z');

export const POLICY = { requireApproval: { adminGrants: true } };

/** The account at that moment. */
export const MEMBERS = {
  ana: { role: 'writer' },
  ben: { role: 'admin', customRoles: ['editor'] },
  cy: {},
  dee: { customRoles: ['support'] },
  eve: { role: 'writer', customRoles: ['auditor'], roleAttributes: { env: ['test'] } },
  fay: { role: 'writer' },
  gus: { role: 'writer' },
  hal: {},
};

const inHours = (hours: number) => WRITTEN_AT + hours * 3_600_000;

/** The requests that made the store, in order, by their idempotency keys. */
export const REQUESTS = {
  // Ana was a reader with the role auditor.
  simple: [op.ReplaceRolesDocument, { emails: mail('ana'), role: 'WRITER' }, { revertAt: inHours(1) }],
  // Ben was a writer. The first of these was approved.
  under: [
    op.ReplaceRolesDocument,
    { emails: mail('ben'), role: 'ADMIN' },
    { revertAt: inHours(1), comment: 'On call' },
  ],
  over: [op.AddRolesDocument, { emails: mail('ben'), customRoles: ['editor'] }, { revertAt: inHours(2) }],
  held: [op.ReplaceRolesDocument, { emails: mail('cy'), role: 'ADMIN' }, { revertAt: inHours(3) }],
  filter: [
    op.ReplaceAllCustomRolesDocument,
    {
      filter: { include: { query: 'dee' }, exclude: { lastSeen: { never: true } } },
      customRoles: ['support'],
    },
    { expectedCount: 1 },
  ],
  import: [
    op.ImportDocument,
    { text: 'Email,Role\neve@example.com,writer\nnobody@example.com,reader' },
    { skipUnknownMembers: true },
  ],
  perMember: [
    op.SetAccessDocument,
    {
      members: [
        {
          email: 'eve@example.com',
          customRoles: ['auditor'],
          roleAttributes: [{ key: 'env', values: ['test'] }],
        },
      ],
    },
    {},
  ],
  plan: [op.AddRolesDocument, { emails: mail('dee'), customRoles: ['editor'] }, { dryRun: true }],
  // All three were readers. The server was killed with Fay answered, Gus saved but not answered, and Hal not saved.
  halfRun: [
    op.ReplaceRolesDocument,
    { emails: mail('fay', 'gus', 'hal'), role: 'WRITER' },
    { revertAt: inHours(3), waitSeconds: 0 },
  ],
} as const;

export async function request(api, key: string) {
  const [document, variables, options] = REQUESTS[key];
  return api.run(document, { ...variables, options: { ...options, idempotencyKey: key } });
}
