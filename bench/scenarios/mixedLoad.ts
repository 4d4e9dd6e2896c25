import { changeById } from '../kit/changes.js';
import { load } from '../kit/load.js';
import { atMost, type Figure, interleaved, median, percentile, plain } from '../kit/report.js';
import { Stage } from '../kit/Stage.js';
import { LIST, offsetOf } from './listQuery.js';

const CLIENTS = 50;
const SECONDS = 60;
const HISTORY = '{ changes(limit: 20) { totalCount nodes { id status counts { updated } } } }';
const MEMBER = 'query ($id: ID) { member(id: $id) { email effectiveRoles { key source } } }';

interface Run {
  requests: number;
  changes: number;
  p99: number;
  errors: number;
  lost: number;
  early: number;
  late: number;
}

export async function mixed(): Promise<Figure[]> {
  const [runs = []] = await interleaved([() => Stage.use(runOnce)]);
  const sum = (pick: (run: Run) => number): number => runs.reduce((total, run) => total + pick(run), 0);
  return [
    plain(
      'Requests',
      median(runs, (run) => run.requests),
    ),
    plain(
      'Of them, changes',
      median(runs, (run) => run.changes),
    ),
    plain(
      'p99',
      median(runs, (run) => run.p99),
      'ms',
    ),
    atMost(
      'Errors, in all rounds',
      sum((run) => run.errors),
      0,
    ),
    atMost(
      'Lost changes, in all rounds',
      sum((run) => run.lost),
      0,
    ),
    plain(
      'Memory, seconds 20 to 30',
      median(runs, (run) => run.early),
      'MB',
    ),
    plain(
      'Memory, seconds 50 to 60',
      median(runs, (run) => run.late),
      'MB',
    ),
    atMost(
      'Memory, late against early',
      median(runs, (run) => run.late / run.early),
      1.1,
      'times',
    ),
  ];
}

/** Of ten requests, six list members, two look one up, one reads the history, and one changes the client's own three members. */
async function runOnce(stage: Stage): Promise<Run> {
  const upstream = await stage.upstream({ members: 2000 });
  const rolecall = await stage.rolecall(upstream);
  const expected = [...upstream.roles];
  let [changes, errors] = [0, 0];

  const change = async (client: number): Promise<void> => {
    const first = client * 3;
    const role = expected[first] === 'no_access' ? 'reader' : 'no_access';
    await changeById(rolecall, upstream.ids.slice(first, first + 3), role.toUpperCase());
    expected.fill(role, first, first + 3);
    changes += 1;
  };
  const request = (client: number, turn: number): Promise<unknown> => {
    const kind = turn % 10;
    if (kind < 6) return rolecall.send('/graphql', { query: LIST, variables: { offset: offsetOf(turn) } });
    if (kind < 8) return rolecall.query(MEMBER, { id: upstream.ids[turn % upstream.ids.length] });
    return kind === 8 ? rolecall.query(HISTORY) : change(client);
  };

  const memory: number[] = [];
  const sampling = setInterval(() => memory.push(rolecall.megabytes('VmRSS')), 1000);
  const latencies = await load(CLIENTS, SECONDS, (client, turn) =>
    request(client, turn).catch((error: unknown) => {
      if (errors++ === 0) console.error(error);
    }),
  ).finally(() => clearInterval(sampling));

  const { roles } = await upstream.state();
  const recorded = await rolecall.query<{ changes: { totalCount: number } }>(
    '{ changes(match: { status: SUCCEEDED }) { totalCount } }',
  );
  return {
    requests: latencies.length,
    changes,
    errors,
    p99: percentile(latencies, 0.99),
    lost:
      Math.abs(changes - recorded.changes.totalCount) +
      roles.filter((role, index) => role !== expected[index]).length,
    early: median(memory.slice(20, 30), Number),
    late: median(memory.slice(50, 60), Number),
  };
}
