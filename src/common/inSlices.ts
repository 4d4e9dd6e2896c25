import { setImmediate as breathe } from 'node:timers/promises';

const SLICE = 2000;

/** A loop that lets other requests be answered now and then, however many members it has to go through. */
export async function inSlices<Item>(
  items: readonly Item[],
  each: (item: Item, index: number) => void,
): Promise<void> {
  let index = 0;
  for (const item of items) {
    each(item, index++);
    if (index % SLICE === 0) await breathe();
  }
}
