import assert from 'node:assert/strict';
import { setTimeout as sleep } from 'node:timers/promises';
import { changeById } from '../kit/changes.js';
import { timed } from '../kit/load.js';
import { atMost, type Figure, plain } from '../kit/report.js';
import { Stage } from '../kit/Stage.js';

const WINDOW_MS = 10_000;
const READS = [
  '{ membersCsv }',
  '{ members(match: { roles: [WRITER] }) { totalCount } }',
  '{ members { totalCount } }',
];
const GRANT = `mutation ($ids: [ID!], $at: DateTime) {
  replaceMembersRoles(memberIDs: $ids, role: NO_ACCESS, options: { revertAt: $at, waitSeconds: 60 }) { ok } }`;
const IMPORT = `mutation ($text: String) {
  result: importMembersAccess(text: $text, options: { dryRun: true, skipUnknownMembers: true }) { ok } }`;

/** 40 readers loop on exports and lists of 3,000 members, with 50 requests allowed in each window. */
export function readers(): Promise<Figure[]> {
  return Stage.use(async (stage) => {
    const upstream = await stage.upstream({ members: 3000, latencyMs: 100, rateLimit: { global: 50 } });
    const rolecall = await stage.rolecall(upstream);
    const until = Date.now() + 2 * WINDOW_MS;
    const served = Array.from({ length: 40 }, () => 0);
    const loops = served.map(async (_count, index) => {
      while (Date.now() < until) {
        const answered = await rolecall.query(READS[index % READS.length] ?? '').then(
          () => 1,
          () => 0,
        );
        served[index] = (served[index] ?? 0) + answered;
      }
    });
    await sleep(3000);
    const [first = '', second = ''] = upstream.ids.filter((_id, index) => upstream.roles[index] === 'writer');
    const write = await timed(() => changeById(rolecall, [first]));
    const at = Date.now() + WINDOW_MS;
    await rolecall.query(GRANT, { ids: [second], at });
    const pending = async (): Promise<number> =>
      (await rolecall.query<{ page: { totalCount: number } }>('{ page: temporaryAccess { totalCount } }'))
        .page.totalCount;
    assert.equal(await pending(), 1);
    while ((await pending()) > 0 && Date.now() < at + 6 * WINDOW_MS) await sleep(100);
    const lateness = Date.now() - at;
    await Promise.all(loops);
    return [
      atMost('A write', write, WINDOW_MS, 'ms'),
      atMost("An expiry's lateness", lateness, WINDOW_MS, 'ms'),
      plain('Readers who got no answer', served.filter((count) => count === 0).length),
    ];
  });
}

/** The slowest `/healthz` while a CSV sheet is previewed. */
export function imports(): Promise<Figure[]> {
  return Stage.use(async (stage) => {
    const rolecall = await stage.rolecall(await stage.upstream({ members: 10_000 }));
    const slowestDuring = async (rows: string): Promise<number> => {
      const importing = rolecall.query<{ result: { ok: boolean } }>(IMPORT, { text: `Email,Role\n${rows}` });
      const waits: number[] = [];
      while ((await Promise.race([importing, sleep(20)])) === undefined) {
        waits.push(await timed(() => rolecall.send('/healthz')));
      }
      assert.ok((await importing).result.ok);
      return Math.max(...waits);
    };
    const rowOf = (index: number): string => `nobody${index}@example.com,reader\n`;
    const full = Array.from({ length: 100_000 }, (_, index) => rowOf(index)).join('');
    return [
      atMost('A million empty rows', await slowestDuring(rowOf(0) + ',\n'.repeat(1_000_000)), 250, 'ms'),
      atMost('100,000 rows, of people who are not in the account', await slowestDuring(full), 250, 'ms'),
    ];
  });
}
