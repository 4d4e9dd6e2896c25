import { describe, expect, it } from 'vitest';
import { factsNeeded } from '../../src/permissions/facts.js';
import { matchesGlob } from '../../src/permissions/glob.js';
import { handsOutAccess } from '../../src/permissions/handsOutAccess.js';
import { parseQuestion } from '../../src/permissions/question.js';
import { usesAttributes } from '../../src/permissions/readPolicy.js';
import {
  allow,
  base,
  decide,
  deny,
  FLAGS,
  holding,
  inTeams,
  question,
  role,
  scoped,
  verdict,
  viewer,
} from './evaluatorKit.js';

const LIVE = 'proj/shop:env/live:flag/cart';
const TRIAL = 'proj/shop:env/trial:flag/cart';
const environments = () => [
  { key: 'live', tags: ['eu'], critical: true },
  { key: 'trial', tags: [], critical: false },
];

describe('a question', () => {
  it.each([
    '',
    'shop',
    'proj/',
    'flag/cart',
    'proj/shop:flag/cart',
    'proj/a b',
    'proj/a;',
    'proj/a:env/b;{critical:1}',
    'proj/${roleAttribute/x}',
  ])('is refused with an example when its resource is "%s"', (resource) => {
    expect(parseQuestion('updateOn', resource)).toEqual({
      field: 'resource',
      problem: expect.stringContaining('proj/web:env/'),
    });
  });

  it.each(['', 'update*', 'turn on'])('is refused with an example when its action is "%s"', (action) => {
    expect(parseQuestion(action, LIVE)).toEqual({
      field: 'action',
      problem: expect.stringContaining('updateOn'),
    });
  });

  it('may name kinds and actions that we have never heard of', () => {
    expect(verdict(holding(role('r', allow('spin*', 'gadget/*'))), 'spinUp', 'gadget/g')).toBe('ALLOWED');
  });

  it('asks with a star whether there is any such resource, and says which', () => {
    const any = 'proj/shop:env/live:flag/*';
    const ops = decide(
      holding(viewer('ops', allow('updateOn', 'proj/*:env/*:flag/ops-*;safe'))),
      'updateOn',
      any,
    );
    expect(ops).toMatchObject({
      verdict: 'ALLOWED',
      reasons: [{ message: expect.stringContaining('flag/ops-*;safe') }],
    });
    expect(verdict(holding(viewer('r', allow('*', 'proj/*:env/trial:flag/*'))), 'updateOn', any)).toBe(
      'DENIED',
    );
  });
});

describe('roles', () => {
  const stop = deny('updateOn', 'proj/*:env/live:flag/*');
  const careful = viewer('careful', allow('*', FLAGS), stop);

  it('let a deny beat an allow of the same role, and name it', () => {
    expect(verdict(holding(careful), 'updateOn', TRIAL)).toBe('ALLOWED');
    expect(decide(holding(careful), 'updateOn', LIVE)).toMatchObject({
      verdict: 'DENIED',
      reasons: [{ role: { key: 'careful', source: 'CUSTOM_ROLE', team: null }, statement: stop }],
    });
  });

  it("let a team's role allow what another role denies", () => {
    const holder = inTeams(holding(careful), {
      key: 'sre',
      roles: [role('pager', allow('updateOn', FLAGS))],
      attributes: [],
    });
    expect(decide(holder, 'updateOn', LIVE)).toMatchObject({
      verdict: 'ALLOWED',
      reasons: [{ role: { key: 'pager', source: 'TEAM', team: 'sre' } }],
    });
  });

  it('keep to the kind that a statement names, and mind letter case', () => {
    const others = holding(
      viewer('r', { effect: 'allow', notActions: ['delete*'], notResources: ['proj/Shop'] }),
    );
    expect(verdict(others, 'updateTags', 'proj/shop')).toBe('ALLOWED');
    expect(verdict(others, 'updateTags', 'proj/Shop')).toBe('DENIED');
    expect(verdict(others, 'deleteProject', 'proj/shop')).toBe('DENIED');
    expect(verdict(others, 'updateOn', LIVE)).toBe('DENIED');
  });

  it('allow nothing in a project that no role can view', () => {
    const blind = role('blind', allow('*', FLAGS));
    const { verdict: answer, reasons } = decide(holding(blind), 'updateOn', LIVE);
    expect([answer, reasons[0]?.message]).toEqual(['DENIED', 'No role allows viewProject on proj/shop.']);
    expect(verdict(holding(blind, viewer('eyes')), 'updateOn', LIVE)).toBe('ALLOWED');
  });

  it('cannot change a team that they hide', () => {
    const holder = holding(role('r', allow('*', 'team/*'), deny('viewTeam', 'team/board')));
    expect(verdict(holder, 'deleteTeam', 'team/board')).toBe('DENIED');
    expect(verdict(holder, 'deleteTeam', 'team/web')).toBe('ALLOWED');
  });

  it('need every environment for a project-wide flag action, from one role or several', () => {
    const [trial, live] = ['trial', 'live'].map((key) => viewer(key, allow('*', `proj/*:env/${key}:flag/*`)));
    expect(verdict(holding(trial!), 'deleteFlag', TRIAL, { environments })).toBe('DENIED');
    expect(verdict(holding(trial!, live!), 'deleteFlag', TRIAL, { environments })).toBe('ALLOWED');
    expect(verdict(holding(trial!), 'deleteFlag', TRIAL)).toBe('UNCERTAIN');
    expect(verdict(holding(trial!), 'cloneFlag', TRIAL, { environments })).toBe('UNCERTAIN');
    expect(verdict(holding(viewer('all', allow('*', FLAGS))), 'cloneFlag', TRIAL)).toBe('ALLOWED');
  });

  it.each([
    ['no_access', 'viewProject', 'proj/shop', 'DENIED'],
    ['reader', 'viewProject', 'proj/shop', 'ALLOWED'],
    ['reader', 'updateOn', LIVE, 'DENIED'],
    ['writer', 'deleteFlag', LIVE, 'ALLOWED'],
    ['writer', 'updateRole', 'member/m', 'DENIED'],
    ['writer', 'createTeam', 'team/t', 'UNCERTAIN'],
    ['admin', 'updateRole', 'member/m', 'ALLOWED'],
    ['admin', 'updateAccountOwner', 'acct', 'DENIED'],
    ['owner', 'updateAccountOwner', 'acct', 'ALLOWED'],
    ['overlord', 'updateOn', LIVE, 'UNCERTAIN'],
  ])('answer for the base role %s: %s on %s is %s', (key, action, resource, expected) => {
    expect(decide(base(key), action, resource)).toMatchObject({
      verdict: expected,
      reasons: [{ role: { key, source: 'BASE_ROLE' } }],
    });
  });

  it('are uncertain over what cannot be read only where it decides', () => {
    for (const murky of [
      { key: 'r', policy: undefined },
      viewer('r', allow('updateOn', 'proj/{')),
      viewer('r', 7),
    ]) {
      expect(verdict(holding(murky), 'updateOn', TRIAL)).toBe('UNCERTAIN');
      expect(verdict(holding(murky, careful), 'updateOn', TRIAL)).toBe('ALLOWED');
    }
  });

  it('match a pattern of many stars without going back', () => {
    expect(matchesGlob(`${'*a'.repeat(200)}*b*`, 'a'.repeat(5000))).toBe(false);
    expect(matchesGlob('ab*ba', 'aba')).toBe(false);
  });
});

describe('role attributes', () => {
  const mine = role('mine', allow('viewProject', 'proj/${roleAttribute/apps}'));
  const team = { key: 't', roles: [], attributes: [{ key: 'apps', values: ['blog'] }] };

  it('stand for any of their values, and in an allow for nothing when there are none', () => {
    expect([usesAttributes(mine.policy), usesAttributes(viewer('r').policy)]).toEqual([true, false]);
    expect(verdict(scoped(holding(mine), 'blog', 'shop'), 'viewProject', 'proj/shop')).toBe('ALLOWED');
    expect(verdict(holding(mine), 'viewProject', 'proj/shop')).toBe('DENIED');
  });

  it('are uncertain where pooling them with a team decides', () => {
    const holder = inTeams(scoped(holding(mine), 'shop'), team);
    const answers = ['shop', 'blog', 'wiki'].map((key) => verdict(holder, 'viewProject', `proj/${key}`));
    expect(answers).toEqual(['ALLOWED', 'UNCERTAIN', 'DENIED']);
  });

  it('are uncertain in a deny when there are none', () => {
    const holder = holding(viewer('r', deny('viewProject', 'proj/${roleAttribute/apps}')));
    expect(verdict(holder, 'viewProject', 'proj/shop')).toBe('UNCERTAIN');
    expect(verdict(scoped(holder, 'blog'), 'viewProject', 'proj/shop')).toBe('ALLOWED');
  });
});

describe('tags and properties', () => {
  const calm = viewer('calm', allow('*', FLAGS), deny('updateOn', 'proj/*:env/*;eu,{critical:true}:flag/*'));
  const tagged = role(
    'tagged',
    allow('viewProject', 'proj/*;open'),
    allow('updateOn', 'proj/shop:env/*:flag/*;ops'),
  );

  it('come from the question, or else from LaunchDarkly, or else leave the answer uncertain', () => {
    expect(verdict(holding(calm), 'updateOn', 'proj/shop:env/live;eu:flag/cart', { environments })).toBe(
      'ALLOWED',
    );
    expect(verdict(holding(calm), 'updateOn', LIVE, { environments })).toBe('DENIED');
    expect(verdict(holding(calm), 'updateOn', LIVE)).toBe('UNCERTAIN');
    expect(verdict(holding(calm), 'updateRules', LIVE)).toBe('ALLOWED');
    expect(
      verdict(holding(tagged), 'updateOn', LIVE, { projectTags: () => ['open'], flagTags: () => ['ops'] }),
    ).toBe('ALLOWED');
  });

  it('are read only when a statement needs them', () => {
    const needed = (action: string, resource: string, ...roles: (typeof calm)[]) =>
      factsNeeded(
        question(action, resource),
        roles.map(({ policy }) => policy),
      ).map(({ kind }) => kind);
    expect(needed('updateOn', LIVE, calm, tagged)).toEqual(['project', 'environments', 'flag']);
    expect(needed('deleteFlag', LIVE, calm)).toEqual([]);
    expect(needed('updateOn', 'proj/blog;x:env/live:flag/cart', tagged)).toEqual([]);
    expect(needed('deleteFlag', TRIAL, role('r', deny('*', 'proj/*:env/live:flag/*')))).toEqual([
      'environments',
    ]);
  });
});

describe('handing out access', () => {
  it.each([
    [true, [allow('updateCustomRole', 'member/*')]],
    [true, [allow('update*', 'team/web-*')]],
    [true, [allow('*', '*')]],
    [true, [allow('*', 'acct')]],
    [true, [allow('updateTeamMembers', 'team/${roleAttribute/teams}')]],
    [true, [{ effect: 'allow', notActions: ['delete*'], resources: ['role/*'] }]],
    [true, [allow('*', 'role/*'), deny('*', 'role/admin')]],
    [true, [allow('*', 'team/*'), { effect: 'deny', actions: ['*'], notResources: ['team/web'] }]],
    [false, [allow('*', 'role/web-*'), deny('*', 'role/w*')]],
    [false, [allow('*', 'member/*'), deny('update* create*', 'member/*')]],
    [false, [allow('*', FLAGS, 'member/*:token/*'), allow('viewTeam', 'team/*')]],
  ])('is %s of %j', (expected, statements) => {
    expect(handsOutAccess({ statements, viewsProjects: true })).toBe(expected);
  });
});
