import { mkdirSync, readFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import * as op from '../generated/graphql.js';
import { mail } from '../kit/accounts.js';
import { entryOf } from '../kit/Client.js';
import { runSql } from '../kit/database.js';
import { World } from '../kit/World.js';

it('a store of format 1 opens whole: its history reads, its retry is known, its run resumes and its change reverts', async () => {
  const roleAttributes = { env: ['test'] };
  const world = await World.prepare({
    members: { ana: { role: 'admin', roleAttributes }, ben: { customRoles: ['editor'] } },
    env: { DATABASE_URL: undefined },
  });
  mkdirSync(world.env.ROLECALL_DATA_DIR);
  await runSql(world.env, readFileSync('test/store/format-1.sql', 'utf8'));
  const api = await world.addServer();

  const [interrupted, approved] = (await api.run(op.ListChangesDocument, {})).nodes;
  expect([(await api.ended(interrupted.id)).counts.updated, world.writes]).toEqual([1, []]);

  const options = { comment: 'On call', idempotencyKey: 'k', revertAt: '2100-01-01' };
  const { change } = await api.run(op.ReplaceRolesDocument, {
    emails: mail('ana', 'owner'),
    role: 'ADMIN',
    options,
  });
  expect(change).toMatchObject({
    id: approved.id,
    status: 'PARTIAL',
    comment: 'On call',
    revertAt: '2100-01-01T00:00:00.000Z',
    review: { reviewer: 'key:approver', comment: 'Agreed' },
    patches: [{ instructions: [{ value: 'admin' }] }],
  });
  await api.run(op.RevertDocument, { id: approved.id });
  const restored = {
    role: 'WRITER',
    customRoles: ['auditor'],
    roleAttributes: [{ key: 'env', values: ['test'] }],
  };
  expect([entryOf(change, 'ana').before, world.access('ana')]).toEqual([restored, restored]);
});
