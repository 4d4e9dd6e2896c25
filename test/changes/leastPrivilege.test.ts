import { describe, expect, it } from 'vitest';
import * as op from '../generated/graphql.js';
import { mail, many } from '../kit/accounts.js';
import { problems } from '../kit/Client.js';
import { KEYS, World } from '../kit/World.js';

const web = { teamKeys: ['web-oncall'] };
const members = {
  ana: web,
  ben: web,
  cy: web,
  outsider: {},
  boss: { ...web, role: 'admin' },
  masked: { ...web, role: 'admin', customRoles: ['support'] },
  editor: { teamKeys: ['web-oncall', 'web'] },
};
const limits = {
  roles: ['READER', 'writer'],
  customRoles: ['support', 'auditor'],
  teams: ['Web-Oncall'],
  maxMembers: 2,
};
const policy = { actors: { 'key:portal': limits } };
const roleAttributes = [{ key: 'project', values: ['*'] }];

describe('a limited actor', () => {
  it.each([
    [
      'grant a base role',
      op.ReplaceRolesDocument,
      { emails: mail('ana'), role: 'ADMIN' },
      'may not grant admin (ana@example.com)',
    ],
    [
      'grant a custom role',
      op.AddRolesDocument,
      { emails: mail('ana'), customRoles: ['editor'] },
      'may not grant editor',
    ],
    [
      'grant by filter',
      op.ReplaceAllRolesDocument,
      { filter: { include: { query: 'ana' } }, role: 'ADMIN' },
      'may not grant admin',
    ],
    [
      'set a masked role',
      op.SetAccessDocument,
      { members: [{ email: 'ana@example.com', role: 'ADMIN', customRoles: ['support'] }] },
      'may not grant admin',
    ],
    [
      'unmask an admin',
      op.RemoveRolesDocument,
      { emails: mail('masked'), customRoles: ['support'] },
      'may not grant admin',
    ],
    [
      'demote an admin',
      op.ReplaceRolesDocument,
      { emails: mail('boss'), role: 'NO_ACCESS' },
      'may not take away admin',
    ],
    [
      'mask an admin',
      op.AddRolesDocument,
      { emails: mail('boss'), customRoles: ['support'] },
      'may not take away admin',
    ],
    [
      "widen a team's role",
      op.ReplaceAttributesDocument,
      { emails: mail('editor'), roleAttributes },
      'attributes of a member who has editor',
    ],
    [
      'touch another team',
      op.ReplaceRolesDocument,
      { emails: mail('outsider'), role: 'WRITER' },
      'only change members of the teams',
    ],
    [
      'change too many',
      op.ReplaceRolesDocument,
      { emails: mail('ana', 'ben', 'cy'), role: 'WRITER' },
      '2 members at a time',
    ],
  ])('may not %s', async (_what, document, variables, message) => {
    const world = await World.start({ members, policy });
    const { result } = await world.api.data(document, variables);
    expect(result).toMatchObject({
      change: { status: 'REJECTED' },
      userErrors: [{ code: 'NOT_ALLOWED', message: expect.stringContaining(message) }],
    });
    expect(world.writes).toEqual([]);
  });

  it('may do what the limits allow, and is never given a replaceAll', async () => {
    const world = await World.start({ members: { ana: web, ben: web }, policy });
    expect(
      (await world.api.run(op.ReplaceAllRolesDocument, { filter: { everyone: true }, role: 'NO_ACCESS' })).ok,
    ).toBe(true);
    expect(
      (
        await world.api.run(op.SetAccessDocument, {
          members: [{ email: 'ana@example.com', customRoles: ['support'], roleAttributes }],
        })
      ).ok,
    ).toBe(true);
    expect(world.instructions.map(({ kind }) => kind)).toEqual([
      'replaceMembersRoles',
      'replaceMembersCustomRoles',
      'replaceMembersRoleAttributes',
    ]);
  });

  it("gets no further through someone else's change", async () => {
    const world = await World.start({
      members,
      policy: { ...policy, requireApproval: { adminGrants: true } },
    });
    const other = world.api.as(KEYS.other);
    const plan = (
      await other.run(op.ReplaceRolesDocument, {
        emails: mail('ana'),
        role: 'ADMIN',
        options: { dryRun: true },
      })
    ).change;
    const demotion = (await other.run(op.ReplaceRolesDocument, { emails: mail('boss'), role: 'READER' }))
      .change;
    expect(problems(await world.api.run(op.ApplyDocument, { id: plan.id }))).toEqual(['NOT_ALLOWED']);
    expect(problems(await world.api.run(op.RevertDocument, { id: demotion.id }))).toEqual(['NOT_ALLOWED']);
    expect(problems(await world.api.run(op.CancelDocument, { id: plan.id }))).toEqual(['NOT_ALLOWED id']);
    expect((await other.run(op.ApplyDocument, { id: plan.id })).change.status).toBe('AWAITING_APPROVAL');
    expect(problems(await world.api.run(op.ApproveDocument, { id: plan.id }))).toEqual(['NOT_ALLOWED']);
    expect(world.writes).toHaveLength(1);
  });

  it('is judged on the member as they are when the plan is applied, whoever applies it', async () => {
    const world = await World.start({ members, policy });
    const { change } = await world.api.run(op.ReplaceRolesDocument, {
      emails: mail('ana'),
      role: 'WRITER',
      options: { dryRun: true },
    });
    world.member('ana').teamKeys = [];
    expect(problems(await world.api.as(KEYS.other).run(op.ApplyDocument, { id: change.id }))).toEqual([
      'NOT_ALLOWED',
    ]);
  });

  it('is judged again when a run resumes', async () => {
    const world = await World.start({
      members: many(251, web),
      policy: { actors: { 'key:portal': { teams: ['web-oncall'] } } },
    });
    const write = world.holdWrite();
    const { change } = await world.api.run(op.ReplaceRolesDocument, {
      emails: mail(...Object.keys(many(251))),
      role: 'WRITER',
      options: { waitSeconds: 0 },
    });
    await write.arrived;
    world.member('m250').teamKeys = [];
    const restarted = world.restart();
    write.release();
    await restarted;
    expect((await world.api.ended(change.id)).counts).toMatchObject({ updated: 250, failed: 1 });
  });
});
