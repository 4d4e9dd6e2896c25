import { expect, test } from 'vitest';
import { generateAccount, switchSettings as settings } from '../../src/sandbox/index.js';
import { ids, openSandbox, setRole } from './openSandbox.js';

const replaceAll = { kind: 'replaceAllMembersRoles', value: 'admin' };
const replaceRole = (value: string): object[] => [{ op: 'replace', path: '/role', value }];

test.each(settings.emptyLists)(
  'emptyLists=%s spells both empty lists of a bulk reply',
  async (emptyLists) => {
    const { bulk, ana, owner } = await openSandbox({ switches: { emptyLists } });
    const spelling = { empty: [], null: null, absent: undefined }[emptyLists];
    expect((await bulk(setRole('admin', ana))).body.errors).toEqual(spelling);
    expect((await bulk(setRole('admin', owner))).body.members).toEqual(spelling);
  },
);

test.each(settings.protectedUnderReplaceAll)(
  'protectedUnderReplaceAll=%s decides only what is reported',
  async (setting) => {
    const { bulk, owner, self } = await openSandbox({ switches: { protectedUnderReplaceAll: setting } });
    expect((await bulk({ ...replaceAll, value: 'reader' })).body.errors).toHaveLength(
      setting === 'error' ? 2 : 0,
    );
    expect([owner.role, self.role]).toEqual(['owner', 'admin']);
  },
);

test.each(settings.alreadyHasAccess)(
  'alreadyHasAccess=%s decides whether an unchanged member is listed',
  async (setting) => {
    const { bulk, ana, ben } = await openSandbox({ switches: { alreadyHasAccess: setting } });
    expect((await bulk(setRole('reader', ana, ben))).body.members).toEqual(
      setting === 'listed' ? ids(ana, ben) : ids(ana),
    );
  },
);

test.each(settings.unknownMemberId)(
  'unknownMemberId=%s decides whether the other members are written',
  async (setting) => {
    const { bulk, ana } = await openSandbox({ switches: { unknownMemberId: setting } });
    const { status, body } = await bulk(setRole('admin', ana, { ...ana, id: 'gone' }));
    expect([status, ana.role, body.errors]).toEqual(
      setting === 'memberError' ? [200, 'admin', [{ gone: 'member not found' }]] : [400, 'writer', undefined],
    );
  },
);

test.each(settings.emptyValues)(
  'emptyValues=%s decides whether an empty list clears custom roles',
  async (setting) => {
    const { bulk, ana, roleId } = await openSandbox({ switches: { emptyValues: setting } });
    ana.customRoleIds = [roleId('auditor')];
    const { status } = await bulk({ kind: 'replaceMembersCustomRoles', values: [], memberIDs: ids(ana) });
    expect([status, ana.customRoleIds.length]).toEqual(setting === 'clears' ? [200, 0] : [400, 1]);
  },
);

test.each(settings.beforeMatchesNeverSeen)(
  'beforeMatchesNeverSeen=%s governs lists and exclusions',
  async (on) => {
    const { bulk, find, ana } = await openSandbox({ switches: { beforeMatchesNeverSeen: on } });
    ana.lastSeen = 'never';
    expect(await find('lastSeen:{"before":1000}')).toEqual(on ? ids(ana) : []);
    await bulk({ ...replaceAll, filterLastSeen: { before: 1000 } });
    expect(ana.role).toBe(on ? 'writer' : 'admin');
  },
);

test.each(settings.roleFilterMatchesMasked)(
  'roleFilterMatchesMasked=%s governs lists and exclusions',
  async (on) => {
    const { bulk, find, ana, chen, roleId } = await openSandbox({
      switches: { roleFilterMatchesMasked: on },
    });
    ana.customRoleIds = [roleId('auditor')];
    expect(await find('role:writer')).toEqual(on ? ids(ana, chen) : ids(chen));
    await bulk({ ...replaceAll, filterRoles: 'writer' });
    expect(ana.role).toBe(on ? 'writer' : 'admin');
  },
);

test.each(settings.textFilters)(
  'textFilters=%s governs team, email and filterTeamKey',
  async (textFilters) => {
    const { bulk, find, ana } = await openSandbox({ switches: { textFilters } });
    const matches = textFilters === 'substring';
    ana.teamKeys = ['platform-oncall'];
    expect(await find('team:platform')).toEqual(matches ? ids(ana) : []);
    expect(await find('email:silva@example.com')).toEqual(matches ? ids(ana) : []);
    await bulk({ ...replaceAll, filterTeamKey: 'platform' });
    expect(ana.role).toBe(matches ? 'writer' : 'admin');
  },
);

test.each(settings.textFiltersIgnoreCase)(
  'textFiltersIgnoreCase=%s governs team, email and filterTeamKey',
  async (on) => {
    const { bulk, find, ana } = await openSandbox({ switches: { textFiltersIgnoreCase: on } });
    ana.teamKeys = ['web'];
    expect(await find('team:WEB')).toEqual(on ? ids(ana) : []);
    expect(await find('email:Ana.Silva@example.com')).toEqual(on ? ids(ana) : []);
    await bulk({ ...replaceAll, filterTeamKey: 'WEB' });
    expect(ana.role).toBe(on ? 'writer' : 'admin');
  },
);

test.each(settings.tooManyIdsStatus)(
  'more IDs than the cap give %i, and switches apply at once',
  async (tooManyIdsStatus) => {
    const { sandbox, bulk } = await openSandbox({
      account: generateAccount(),
      switches: { tooManyIdsStatus },
    });
    const statusFor = async (count: number): Promise<number> =>
      (await bulk(setRole('reader', ...sandbox.account.members.slice(0, count)))).status;
    expect(await statusFor(200)).toBe(200);
    sandbox.switches.maxIdsPerInstruction = 40;
    expect([await statusFor(40), await statusFor(41)]).toEqual([200, tooManyIdsStatus]);
  },
);

test.each(settings.totalCount)('totalCount=%s decides whether lists are counted', async (totalCount) => {
  const { get } = await openSandbox({ switches: { totalCount } });
  expect((await get('/members?limit=2')).body.totalCount).toBe(totalCount ? 7 : undefined);
});

test.each(settings.enterprise)(
  'enterprise=%s gates bulk updates, roles and teams, but not single updates',
  async (enterprise) => {
    const { get, patch, bulk, ana } = await openSandbox({ switches: { enterprise } });
    const gated = [
      await bulk(setRole('admin', ana)),
      await get('/roles'),
      await get('/teams'),
      await get('/teams/web/roles'),
    ];
    expect(new Set(gated.map(({ status }) => status))).toEqual(new Set([enterprise ? 200 : 403]));
    expect((await patch(`/members/${ana.id}`, replaceRole('reader'))).status).toBe(200);
  },
);

test.each(settings.noAccessRole)('noAccessRole=%s gates assigning no_access by either route', async (on) => {
  const { patch, bulk, ana, ben } = await openSandbox({ switches: { noAccessRole: on } });
  expect((await bulk(setRole('no_access', ana))).status).toBe(on ? 200 : 400);
  expect((await patch(`/members/${ben.id}`, replaceRole('no_access'))).status).toBe(on ? 200 : 400);
});

test.each(settings.canWrite)('canWrite=%s gates every update and no read', async (canWrite) => {
  const { get, patch, bulk, ana } = await openSandbox({ switches: { canWrite } });
  expect((await bulk(setRole('admin', ana))).status).toBe(canWrite ? 200 : 403);
  expect((await patch(`/members/${ana.id}`, replaceRole('reader'))).status).toBe(canWrite ? 200 : 403);
  expect((await get('/members')).status).toBe(200);
});
