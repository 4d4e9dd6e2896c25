import { parse } from 'csv-parse/sync';
import { stringify } from 'csv-stringify/sync';
import { expect, it } from 'vitest';
import * as op from '../generated/graphql.js';
import { mail } from '../kit/accounts.js';
import { entryOf, outcomes, problems } from '../kit/Client.js';
import { World } from '../kit/World.js';

const rowsOf = (text: string): Record<string, Record<string, string>> =>
  Object.fromEntries(
    parse<Record<string, string>>(text, { bom: true, columns: true }).map((row) => [
      row.Email.split('@')[0],
      row,
    ]),
  );
const textOf = (...rows: object[]) => stringify(rows, { header: true });
const sheet = (...rows: string[]) =>
  ['Email,Teams', ...rows.map((row) => row.replace(',', '@example.com,'))].join('\n');
const inWeb = () => ({ teamKeys: ['web'] });

it('the export ends with the roles in force and the end of temporary access, which an import passes over', async () => {
  const world = await World.start({ members: { ana: inWeb(), ben: {} } });
  const { change } = await world.api.run(op.ReplaceRolesDocument, {
    emails: mail('ana'),
    role: 'WRITER',
    options: { durationMinutes: 60 },
  });
  const { ana, ben } = rowsOf(await world.api.run(op.ExportDocument, {}));
  expect([ana, ben].map((row) => Object.values(row).slice(-2))).toEqual([
    ['editor; writer', change.revertAt],
    ['reader', ''],
  ]);
  const text = textOf({ ...ana, 'Roles in force': 'admin' }, { ...ben, Role: '' });
  expect(outcomes((await world.api.run(op.ImportDocument, { text })).change)).toEqual({
    ana: 'UNCHANGED',
    ben: 'UNCHANGED',
  });
});

it('Teams is read only on request: a blank leaves them, none clears them, and the evidence shows the move', async () => {
  const world = await World.start({ members: { ana: inWeb(), ben: inWeb(), cy: inWeb() } });
  await world.api.run(op.ImportDocument, { text: 'Email,Role,Teams\nana@example.com,reader,nope' });
  expect(problems(await world.api.run(op.ImportDocument, { text: sheet('ana,none') }))).toEqual([
    'INVALID_INPUT text',
  ]);
  expect(world.writes).toEqual([]);

  const text = sheet('ana,data; Web on call', 'ben,', 'cy,none');
  const { change } = await world.api.run(op.ImportDocument, { text, teams: true });
  expect(outcomes(change)).toEqual({ ana: 'UPDATED', ben: 'UNCHANGED', cy: 'UPDATED' });
  expect(['ana', 'ben', 'cy'].map((name) => world.member(name).teamKeys.toSorted())).toEqual([
    ['Data', 'web-oncall'],
    ['web'],
    [],
  ]);
  const evidence = rowsOf((await world.api.data(`{ change(id: "${change.id}") { csv } }`)).change.csv);
  expect([evidence.ana, evidence.ben].map((row) => Object.values(row).slice(-4))).toEqual([
    ['web', 'none', 'Data; web-oncall', 'none'],
    ['', '', '', ''],
  ]);
});

it('an unknown team, a move in a synced team and rows that disagree refuse the file', async () => {
  const world = await World.start({ members: { ana: inWeb(), ben: inWeb(), cy: {}, di: inWeb() } });
  world.sandbox.account.teams[0].idpSynced = true;
  const run = async (text) => problems(await world.api.run(op.ImportDocument, { text, teams: true }));
  expect(await run(sheet('ana,wbe', 'ben,none', 'cy,web', 'di,web; Data', 'di,web'))).toEqual([
    'TEAM_NOT_FOUND text.2',
    'INVALID_INPUT text.3',
    'INVALID_INPUT text.4',
    'INVALID_INPUT text.6',
  ]);
  expect(await run('Email,Role,Teams to add\ncy@example.com,writer,Data')).toEqual(['INVALID_INPUT text']);
  expect(world.writes).toEqual([]);
});

it('a stale sheet never puts a membership back, and teams do not hold up an edit of the role', async () => {
  const world = await World.start({ members: { ana: inWeb(), ben: inWeb(), cy: inWeb(), di: inWeb() } });
  const { ana, ben, cy, di } = rowsOf(await world.api.run(op.ExportDocument, {}));
  for (const name of ['ana', 'ben', 'cy']) world.member(name).teamKeys = [];
  const text = textOf(
    ana,
    { ...ben, Teams: 'web; Data' },
    { ...cy, Role: 'writer' },
    { ...di, Teams: 'Data' },
  );
  const { change } = await world.api.run(op.ImportDocument, { text, teams: true });
  expect(outcomes(change)).toEqual({ ana: 'UNCHANGED', ben: 'CONFLICT', cy: 'UPDATED', di: 'UPDATED' });
  expect(['ana', 'ben', 'cy', 'di'].map((name) => world.member(name).teamKeys)).toEqual([
    [],
    [],
    [],
    ['Data'],
  ]);
});

it('a sheet whose fingerprints do not record teams imports its roles, and moves nobody', async () => {
  const world = await World.start({ members: { ana: {}, ben: {} } });
  const text = (role) =>
    [
      'Email,Name,Role,Custom roles,Role attributes,Teams,Last seen,ID,Fingerprint',
      `ben@example.com,ben@example.com,${role},none,none,web,,'000000000000000000000004,fp4a1aj42203o9x63o9x63`,
    ].join('\r\n');
  const run = async (variables) => entryOf((await world.api.run(op.ImportDocument, variables)).change, 'ben');
  expect(await run({ text: text('reader'), teams: true })).toMatchObject({
    outcome: 'CONFLICT',
    reason: expect.stringContaining('Export again'),
  });
  expect((await run({ text: text('writer') })).outcome).toBe('UPDATED');
  expect((await run({ text: text('reader') })).outcome).toBe('UNCHANGED');
  expect(world.member('ben')).toMatchObject({ role: 'writer', teamKeys: [] });
});
