/** Has each client repeat its work until the time is up. Gives every latency, in milliseconds. */
export async function load(
  clients: number,
  seconds: number,
  work: (client: number, turn: number) => Promise<unknown>,
): Promise<number[]> {
  const latencies: number[] = [];
  const end = performance.now() + seconds * 1000;
  let turns = 0;
  await Promise.all(
    Array.from({ length: clients }, async (_, client) => {
      while (performance.now() < end) latencies.push(await timed(() => work(client, turns++)));
    }),
  );
  return latencies;
}

export async function timed(work: () => Promise<unknown>): Promise<number> {
  const started = performance.now();
  await work();
  return performance.now() - started;
}

export function times<Item>(length: number, each: (index: number) => Item): Item[] {
  return Array.from({ length }, (_, index) => each(index));
}
