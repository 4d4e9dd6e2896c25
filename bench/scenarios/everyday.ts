import assert from 'node:assert/strict';
import { changeById, changeEveryone } from '../kit/changes.js';
import { timed } from '../kit/load.js';
import { atMost, type Figure } from '../kit/report.js';
import { Stage } from '../kit/Stage.js';

const LATENCY_MS = 100;

const writers = (more: string): string =>
  `{ members(match: { roles: [WRITER] }, ${more}) { totalCount nodes { email } } }`;
const times = <Item>(length: number, each: (index: number) => Item): Item[] =>
  Array.from({ length }, (_, index) => each(index));

/** What many callers do at once, on 10,000 members. */
export function everyday(): Promise<Figure[]> {
  return Stage.use(async (stage) => {
    const upstream = await stage.upstream({ members: 10_000, latencyMs: LATENCY_MS });
    const rolecall = await stage.rolecall(upstream);
    const measure = async (
      work: () => Promise<unknown>,
    ): Promise<{ requests: number; milliseconds: number }> => {
      await upstream.state();
      const milliseconds = await timed(work);
      return { milliseconds, requests: (await upstream.state()).requests };
    };
    const opened = await measure(() => Promise.all(times(20, () => rolecall.query(writers('offset: 0')))));
    const paged = await measure(async () => {
      for (let page = 0; page < 10; page++) {
        await rolecall.query(writers(`offset: ${page * 50}, maxAgeSeconds: 60`));
      }
    });
    const ids = upstream.ids.filter((_id, index) => upstream.roles[index] === 'writer').slice(0, 100);
    const looped = await measure(() => Promise.all(ids.map((id) => changeById(rolecall, [id], 'READER'))));

    const id = await changeEveryone(rolecall, upstream.ids);
    const aliases = times(50, (index) => `a${index}: csv`).join(' ');
    await assert.rejects(rolecall.query(`{ change(id: "${id}") { ${aliases} } }`), /exports more than/);
    return [
      atMost('20 people open a list by role: requests', opened.requests, 30),
      atMost('Ten pages of it, with `maxAgeSeconds`: requests', paged.requests, 15),
      atMost('100 one-member changes at once: requests', looped.requests, 120),
      atMost('100 one-member changes at once: round trips of time', looped.milliseconds / LATENCY_MS, 35),
      atMost('Peak memory, once 50 aliases of `csv` were refused', rolecall.megabytes('VmHWM'), 400, 'MB'),
    ];
  });
}
