import { expect, it } from 'vitest';
import * as op from '../generated/graphql.js';
import { mail, many } from '../kit/accounts.js';
import { outcomes, problems } from '../kit/Client.js';
import { World } from '../kit/World.js';

const switches = { enterprise: false };
const routes = (world: World) =>
  world.writes.map(({ path, status }) => `${path.endsWith('/members') ? 'bulk' : 'single'} ${status}`);

it('a 403 from the bulk route leads to one JSON patch a member, with the same result, and is remembered', async () => {
  const world = await World.start({ members: { ana: { customRoles: ['auditor'] }, ben: {} }, switches });
  const { change } = await world.api.run(op.ReplaceAllRolesDocument, {
    filter: { everyone: true },
    role: 'WRITER',
  });
  expect([change.status, world.access('ana')]).toEqual([
    'SUCCEEDED',
    { role: 'WRITER', customRoles: [], roleAttributes: [] },
  ]);
  expect(world.writes[1]).toMatchObject({
    path: `/api/v2/members/${world.member('ana').id}`,
    headers: { 'content-type': 'application/json' },
  });
  expect(world.writes[1].body).toEqual({
    comment: `Rolecall change ${change.id}, by key:portal`,
    patch: [
      { op: 'replace', path: '/role', value: 'writer' },
      { op: 'replace', path: '/customRoles', value: [] },
    ],
  });

  const plan = await world.api.run(op.ReplaceRolesDocument, {
    emails: mail('ben'),
    role: 'READER',
    options: { dryRun: true },
  });
  await world.api.run(op.ApplyDocument, { id: plan.change.id });
  expect(routes(world)).toEqual(['bulk 403', 'single 200', 'single 200', 'single 200']);
  expect(plan.change.patches).toEqual([world.writes[3].body]);
});

it('a token that may not write stops the change early, and is not taken for a lower plan', async () => {
  const world = await World.start({ members: many(100), switches: { canWrite: false } });
  const request = { emails: mail(...Object.keys(many(100))), role: 'WRITER' as const };
  const { change } = await world.api.run(op.ReplaceRolesDocument, request);
  expect([change.status, change.counts.failed]).toEqual(['FAILED', 100]);
  expect(
    change.entries.nodes.filter(({ reason }) => !reason.startsWith('The token lacks the right')),
  ).toEqual([]);
  world.sandbox.switches.canWrite = true;
  await world.api.run(op.ReplaceRolesDocument, request);
  expect(routes(world)).toEqual(['bulk 403', 'single 403', 'single 403', 'single 403', 'bulk 200']);
});

it('a member whom an identity provider locks fails alone', async () => {
  const world = await World.start({ members: { ana: {}, ben: {} }, switches });
  world.sandbox.inject({
    kind: 'status',
    status: 403,
    when: ({ path }) => path.endsWith(world.member('ana').id),
  });
  const { change } = await world.api.run(op.ReplaceRolesDocument, {
    emails: mail('ana', 'ben'),
    role: 'WRITER',
  });
  expect(outcomes(change)).toEqual({ ana: 'FAILED', ben: 'UPDATED' });
});

it('patches go bare if the route takes no comment', async () => {
  const world = await World.start({ members: { ana: {}, ben: {} }, switches });
  world.sandbox.inject({
    kind: 'status',
    status: 400,
    times: Infinity,
    when: ({ body }) => Boolean(body?.['patch']),
  });
  expect(
    (await world.api.run(op.ReplaceRolesDocument, { emails: mail('ana', 'ben'), role: 'WRITER' })).ok,
  ).toBe(true);
  expect(routes(world)).toEqual(['bulk 403', 'single 400', 'single 200', 'single 200']);
});

it('members can be read, and held roles and teams named, when /roles and /teams give 403', async () => {
  const world = await World.start({
    members: { ana: { customRoles: ['auditor'], teamKeys: ['web'] }, ben: {} },
    switches,
  });
  const { members } = await world.api.data(
    '{ members(match: { teamKey: "WEB" }) { nodes { customRoles { key description } teams { description customRoles { key } } } } }',
  );
  expect(members.nodes).toEqual([
    {
      customRoles: [{ key: 'auditor', description: null }],
      teams: [{ description: null, customRoles: [{ key: 'editor' }] }],
    },
  ]);
  expect((await world.api.post('{ customRoles { totalCount } }')).errors[0].extensions.code).toBe(
    'UPSTREAM_FORBIDDEN',
  );
  expect(
    (await world.api.run(op.AddRolesDocument, { emails: mail('ben'), customRoles: ['auditor'] })).ok,
  ).toBe(true);
  expect(
    problems(await world.api.run(op.AddRolesDocument, { emails: mail('ben'), customRoles: ['support'] })),
  ).toEqual(['CUSTOM_ROLE_NOT_FOUND customRoles.0']);
});
