import { expect, it } from 'vitest';
import * as op from '../generated/graphql.js';
import { mail, roleId } from '../kit/accounts.js';
import { outcomes, problems, warnings } from '../kit/Client.js';
import { World } from '../kit/World.js';

const options = { dryRun: true, skipUnknownMembers: true };
const preview = ({ api }: World, filter: op.MemberFilter) =>
  api.run(op.ReplaceAllRolesDocument, { filter, role: 'NO_ACCESS', options });
const found = async ({ api }: World, match: op.MemberMatch) =>
  (await api.run(op.ListMembersDocument, { match })).nodes.map(({ email }) => email);

it('an address means the same member wherever it is given, and however it was pasted', async () => {
  const world = await World.start({ members: { ana: {}, ben: {} } });
  const { api } = world;
  for (const email of [
    'Ana Silva <Ana@example.com>',
    '"Silva, Ana" <ana@example.com>;',
    'ana@example.com <ana@example.com>',
    'mailto:ana@example.com',
    '\u202Aana\u200B@exam\u00ADple.com\u202C\u00A0',
  ]) {
    const emails = [email];
    const results = [
      await api.run(op.ReplaceRolesDocument, { emails, role: 'WRITER', options }),
      await api.run(op.SetAccessDocument, { members: [{ email, role: 'WRITER' }], options }),
      await preview(world, { include: { emails } }),
    ];
    for (const { change } of results) expect([email, outcomes(change)]).toEqual([email, { ana: 'PENDING' }]);
    const { change } = await preview(world, { include: { roles: ['READER'] }, exclude: { emails } });
    expect(outcomes(change)).toEqual({ ben: 'PENDING' });
    expect(await found(world, { emails })).toEqual(mail('ana'));
    const { member } = await api.data('query ($email: String) { member(email: $email) { email } }', {
      email,
    });
    expect(member.email).toBe('ana@example.com');
  }
});

it('a malformed name in exclude is an error even with skipUnknownMembers, but one who has left is not', async () => {
  const world = await World.start({ members: { ana: {}, ben: {} } });
  const emails = [
    'ana',
    'ana@example',
    'ana @example.com',
    'ana@example.com, ben@example.com',
    'ana@example.com, Ben <ben@example.com>',
    'Ana <ana@example.com',
    '\u200B',
  ];
  for (const email of emails) {
    const result = await preview(world, { everyone: true, exclude: { emails: [email] } });
    expect([email, problems(result)]).toEqual([email, ['INVALID_INPUT filter.exclude.emails.0']]);
  }
  expect(problems(await preview(world, { everyone: true, exclude: { memberIDs: mail('ana') } }))).toEqual([
    'INVALID_INPUT filter.exclude.memberIDs.0',
  ]);
  expect(problems(await preview(world, { everyone: true, exclude: { emails: mail('left') } }))).toEqual([]);
});

it('an exclusion that a slip has emptied is refused with its cause', async () => {
  const members = { ana: {}, "o'neil": {}, '-ops': {}, ben: { firstName: 'Ben @', lastName: 'Acme' } };
  const world = await World.start({ members });
  const cases: [op.MemberMatch, string?][] = [
    ...mail('o’neil', 'o`neil', '•ana', '‘ana', "'ana", '-ana', '•left').map(
      (email): [op.MemberMatch, string] => [{ emails: [email] }, 'emails.0'],
    ),
    [{ query: 'Ana <ana@example.com>' }, 'query'],
    [{ query: 'ana@example.com, ben@example.com' }, 'query'],
    [{ query: '*@example.com' }, 'query'],
    [{ lastSeen: { before: '1970-01-20' } }, 'lastSeen.before'],
    [{ createdBefore: new Date(1_700_020_000).toISOString() }, 'createdBefore'],
    [{ emails: mail("o'neil", '-ops', "o'left", '+left', '_ana', 'zoë') }],
    [{ memberIDs: ['left-1'] }],
    [{ query: '@contractors.example' }],
    [{ query: 'Ben @ Acme' }],
    [{ lastSeen: { before: '1970-01-01' } }],
    [{ createdBefore: '1999-01-01' }],
  ];
  for (const [exclude, field] of cases) {
    const result = await preview(world, { everyone: true, exclude });
    expect([exclude, problems(result)]).toEqual([
      exclude,
      field ? [`INVALID_INPUT filter.exclude.${field}`] : [],
    ]);
  }
});

it('a time is read as it was meant, or refused with a hint', async () => {
  const world = await World.start({ members: { ana: {} } });
  for (const before of [
    1_700_020_000,
    '1700020000',
    90,
    20_231_115,
    202_311_150_930,
    20_231_115_093_000,
    0,
  ]) {
    const { userErrors } = await preview(world, { everyone: true, exclude: { lastSeen: { before } } });
    expect(userErrors).toMatchObject([
      { code: 'INVALID_INPUT', message: expect.stringContaining('by 1000') },
    ]);
  }
  // A repeated query is compiled, and must be refused all the same.
  for (let round = 0; round < 4; round += 1) {
    const { errors } = await world.api.post('{ members(match: { createdBefore: 90 }) { totalCount } }');
    expect(errors[0].message).toContain('by 1000');
  }
  const timed = (revertAt: string | number) =>
    world.api.run(op.ReplaceRolesDocument, {
      emails: mail('ana'),
      role: 'WRITER',
      options: { dryRun: true, revertAt },
    });
  const instant = '2099-01-31T04:00:00.000Z';
  for (const time of [
    '2099-01-31T04:00Z',
    '2099-01-31T09:30+0530',
    '2099-01-31 09:30:00+05:30',
    '2099-01-30T23:00-05',
    Date.parse(instant),
  ]) {
    expect([time, (await timed(time)).change.revertAt]).toEqual([time, instant]);
  }
  for (const time of ['2099-01-31T09:30', '2099-02-30T09:30Z']) {
    expect(problems(await timed(time))).toEqual(['INVALID_INPUT options.revertAt']);
  }
});

it('a role key matches in any letter case when only one role fits', async () => {
  const world = await World.prepare({ members: { ana: {} } });
  world.sandbox.account.roles.push({ id: roleId('Editor'), key: 'Editor', name: 'Another', description: '' });
  const api = (world.api = await world.addServer());
  const add = (...customRoles: string[]) =>
    api.run(op.AddRolesDocument, { emails: mail('ana'), customRoles });
  expect((await add('EDITOR')).userErrors[0].message).toMatch(/could be the custom role editor or Editor/i);
  await add('AUDITOR\u200B', 'Editor');
  expect(world.access('ana').customRoles).toEqual(['Editor', 'auditor']);
  expect(await found(world, { customRoles: ['Auditor'] })).toEqual(mail('ana'));
  expect(await api.data('{ customRole(key: "Auditor") { key } }')).toEqual({
    customRole: { key: 'auditor' },
  });
});

const joiners = {
  idle: { lastSeen: Date.parse('2025-01-01') },
  invited: { lastSeen: Date.parse('2025-01-01'), createdAt: Date.parse('2026-03-01'), pendingInvite: true },
};

it('an inactivity filter warns of new joiners, through a restart and to its end, and createdBefore spares them', async () => {
  const world = await World.start({ members: joiners });
  const lastSeen = { before: '2026-01-01' };
  const spared = (await preview(world, { include: { lastSeen, createdBefore: '2026-01-01' } })).change;
  expect([outcomes(spared), warnings(spared)]).toEqual([{ idle: 'PENDING' }, {}]);
  const { change } = await preview(world, { include: { lastSeen } });
  expect(warnings(change)).toEqual({ NEW_MEMBERS_INCLUDED: 1 });
  await world.restart();
  const applied = (await world.api.run(op.ApplyDocument, { id: change.id })).change;
  expect([applied.status, warnings(applied)]).toEqual(['SUCCEEDED', { NEW_MEMBERS_INCLUDED: 1 }]);
});

it.each([
  [{ pendingInvite: true }, 'invited', 'idle'],
  [{ pendingInvite: false }, 'idle', 'invited'],
  [{ createdBefore: '2026-01-01' }, 'idle', 'invited'],
])(
  '%j, which LaunchDarkly cannot filter by, holds in searches and exclusions',
  async (exclude, spared, other) => {
    const world = await World.start({ members: joiners });
    expect(await found(world, { ...exclude, query: 'd@' })).toEqual(spared === 'invited' ? mail(spared) : []);
    await world.api.run(op.ReplaceAllRolesDocument, { filter: { everyone: true, exclude }, role: 'WRITER' });
    expect([world.access(spared).role, world.access(other).role]).toEqual(['READER', 'WRITER']);
    expect(world.instructions.map(({ kind }) => kind)).not.toContain('replaceAllMembersRoles');
  },
);
