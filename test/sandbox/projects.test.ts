import { expect, test } from 'vitest';
import { openSandbox } from './openSandbox.js';

test('projects, environments and flags carry their tags, and environments their SDK keys', async () => {
  const { get } = await openSandbox();
  expect((await get('/projects/web')).body).toMatchObject({ key: 'web', tags: ['customer-facing'] });
  expect((await get('/projects/web/environments?limit=1')).body).toMatchObject({
    totalCount: 3,
    items: [{ key: 'production', critical: true, tags: ['live'], apiKey: expect.stringMatching(/^sdk-/) }],
  });
  expect((await get('/flags/web/dark-mode')).body).toMatchObject({ key: 'dark-mode', tags: ['experiment'] });
  for (const path of ['/projects/none', '/projects/none/environments', '/flags/search/dark-mode']) {
    expect((await get(path)).status).toBe(404);
  }
});

test("a preset's statements are apart from its policy", async () => {
  const { get } = await openSandbox();
  expect((await get('/roles/preset-admin')).body).toMatchObject({
    policy: [],
    _presetStatements: [{ effect: 'allow' }],
  });
  expect((await get('/roles/flag-editor')).body).toMatchObject({
    basePermissions: 'reader',
    policy: [{ effect: 'allow' }, { effect: 'deny' }],
  });
});
