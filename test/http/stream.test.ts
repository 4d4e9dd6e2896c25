import { expect, it } from 'vitest';
import * as op from '../generated/graphql.js';
import { mail, many } from '../kit/accounts.js';
import { World } from '../kit/World.js';

it('changeUpdated gives the change now, then after each batch, until it ends', async () => {
  const world = await World.start({ members: many(300) });
  const request = {
    emails: mail(...Object.keys(many(300))),
    role: 'WRITER' as const,
    options: { dryRun: true },
  };
  const { id } = (await world.api.run(op.ReplaceRolesDocument, request)).change;
  const events = world.api.subscribe(op.WatchDocument, { id });
  const next = async () => (await events.next()).value?.data.result;
  expect(await next()).toEqual({ status: 'PLANNED', counts: { updated: 0 } });

  const [first, second] = [world.holdWrite(), world.holdWrite({ skip: 1 })];
  await world.api.run(op.ApplyDocument, { id, waitSeconds: 0 });
  expect(await next()).toEqual({ status: 'RUNNING', counts: { updated: 0 } });
  first.release();
  expect(await next()).toEqual({ status: 'RUNNING', counts: { updated: 250 } });
  second.release();
  const rest = [];
  for await (const { data } of events) rest.push(data.result);
  expect(rest.at(-1)).toEqual({ status: 'SUCCEEDED', counts: { updated: 300 } });
});

it('the stream gives coded errors, and runs nothing but subscriptions', async () => {
  const world = await World.start({ members: { ana: {} } });
  const codeOf = async (query, variables?) =>
    (await world.api.subscribe(query, variables).next()).value.errors[0].extensions.code;
  expect(await codeOf(op.WatchDocument, { id: 'nope' })).toBe('BAD_USER_INPUT');
  expect(await codeOf(op.WatchDocument)).toBe('BAD_USER_INPUT');
  expect(await codeOf('subscription { nope }')).toBe('GRAPHQL_VALIDATION_FAILED');
  expect(await codeOf('subscription {')).toBe('GRAPHQL_PARSE_FAILED');
  expect(await codeOf(op.ReplaceRolesDocument, { emails: mail('ana'), role: 'WRITER' })).toBe('BAD_REQUEST');
  expect(world.writes).toEqual([]);
});

it('a server that stops cuts its streams rather than completing them', async () => {
  const world = await World.start({ members: { ana: {} } });
  const { change } = await world.api.run(op.ReplaceRolesDocument, {
    emails: mail('ana'),
    role: 'WRITER',
    options: { dryRun: true },
  });
  const events = world.api.subscribe(op.WatchDocument, { id: change.id });
  await events.next();
  await world.stopServers();
  await expect(events.next()).rejects.toThrow(/terminated|closed/);
});
