import pLimit from 'p-limit';
import type { Page, Window } from '../common/page.js';
import { PageChain, type Slice } from './PageChain.js';
import type { Transport } from './Transport.js';
import { UpstreamError } from './UpstreamError.js';
import { isObject, type JsonObject, objectsOf } from './wire.js';

export interface ListingOptions<Item> {
  readonly route: string;
  readonly path?: string;
  readonly query?: Record<string, string>;
  readonly maxPageSize: number;
  readonly read: (items: readonly JsonObject[]) => Item[] | Promise<Item[]>;
  readonly identify: (item: Item) => string;
}

export interface Scan<Item> {
  readonly byId: Map<string, Item>;
  /** Whether one reply held it all. */
  readonly atOnce: boolean;
}

interface Reply<Item> extends Slice<Item> {
  /** Its total or its own link says that it is not from the offset that was asked for. */
  readonly looksMisplaced: boolean;
}

/** A list's first page, and the next few if they were asked for with it, by offset. */
export interface Opening<Item> {
  readonly first: Slice<Item>;
  readonly early: ReadonlyMap<number, Promise<Reply<Item>>>;
}

const PARALLEL_READS = 4;
const PASSES = 3;
const OVERLAP = 50;
/** A pass may take this many reads, and this many more for each page that it has advanced. */
const SPARE_READS = 20;
const READS_PER_PAGE = 4;

/** One of LaunchDarkly's paged lists. Pages are asked for by offset; a `next` link is only ever a hint. */
export class Listing<Item> {
  constructor(
    private readonly transport: Transport,
    private readonly options: ListingOptions<Item>,
  ) {}

  slice(offset = 0, limit = this.options.maxPageSize): Promise<Reply<Item>> {
    const { route, path = route, query } = this.options;
    const window = { limit: `${limit}`, offset: `${offset}` };
    return this.transport.get(
      route,
      path,
      (json) => this.#readSlice(json, { limit, offset }),
      Object.assign(window, query),
    );
  }

  async #readSlice(json: unknown, { limit, offset }: Window): Promise<Reply<Item>> {
    const { route, read } = this.options;
    if (!isObject(json) || !('items' in json || 'totalCount' in json || '_links' in json)) {
      throw UpstreamError.unreadable(`GET ${route} gave no list`);
    }
    const items = await read(objectsOf(json.items));
    const total = typeof json.totalCount === 'number' ? json.totalCount : undefined;
    const hasNext = isObject(json._links) && isObject(json._links.next);
    const hasMore = total === undefined ? hasNext || items.length >= limit : offset + items.length < total;
    const looksMisplaced =
      offset + items.length > (total ?? Infinity) || (ownOffset(json) ?? offset) !== offset;
    return { offset, items, total, hasMore: hasMore && items.length > 0, looksMisplaced };
  }

  /** A slice that is not just the start of the list again. `earlier` is an item that began another slice. */
  async #sliceAt(
    offset: number,
    earlier: Item | undefined,
    asked = this.slice(offset),
  ): Promise<Slice<Item>> {
    const slice = await asked;
    const [head] = slice.items;
    if (offset === 0 || head === undefined) return slice;
    if (!slice.looksMisplaced && !this.#same(head, earlier)) return slice;
    // A list that shifted can look the same, but not twice running.
    const [start, further] = await Promise.all([this.slice(0, 1), this.slice(offset, 1)]);
    if (!this.#same(start.items[0], further.items[0])) return slice;
    throw new UpstreamError(
      'UPSTREAM_UNAVAILABLE',
      `LaunchDarkly's list at ${this.options.route} ignores the offset parameter, so only its first page can be read. Check that LAUNCHDARKLY_API_HOST is LaunchDarkly's API and that no proxy drops the query string.`,
    );
  }

  #same(a: Item | undefined, b: Item | undefined): boolean {
    return a !== undefined && b !== undefined && this.options.identify(a) === this.options.identify(b);
  }

  async page({ limit, offset }: Window): Promise<Page<Item>> {
    const nodes: Item[] = [];
    let last: Slice<Item>;
    do {
      const wanted = Math.min(Math.max(limit - nodes.length, 1), this.options.maxPageSize);
      const from = offset + nodes.length;
      last = await this.#sliceAt(from, nodes[0], this.slice(from, wanted));
      nodes.push(...last.items.splice(0));
    } while (last.hasMore && nodes.length < limit);

    const end = offset + nodes.length;
    const total = last.total ?? (!last.hasMore && (nodes.length > 0 || offset === 0) ? end : undefined);
    const hasNextPage =
      nodes.length > limit ||
      (last.hasMore &&
        (total !== undefined || (await this.#sliceAt(end, nodes[0], this.slice(end, 1))).items.length > 0));
    nodes.splice(limit);
    return { nodes, hasNextPage, count: () => total ?? this.#count(), release: () => void nodes.splice(0) };
  }

  /** Where the list is thought to be long, its next pages do not wait for the first to say so. */
  async open(expectedLength = 0): Promise<Opening<Item>> {
    const { maxPageSize } = this.options;
    const first = this.slice();
    const offsets = laterOffsets(expectedLength, maxPageSize, usualStep(maxPageSize));
    const early = new Map(offsets.slice(0, PARALLEL_READS - 1).map((offset) => [offset, this.slice(offset)]));
    // The first page may show that they are not needed.
    for (const page of early.values()) page.catch(() => {});
    return { first: await first, early };
  }

  async all(): Promise<Item[]> {
    return [...(await this.scan()).byId.values()];
  }

  /**
   * Every item that is in the list throughout, and perhaps some that come or go meanwhile. Overlapping pages
   * take care of shifts. They cannot catch an item that changes its place, by a rename or among equals. That
   * shows as fewer items than the list ever had, and only then is the list read again.
   */
  async scan(opening?: Opening<Item>): Promise<Scan<Item>> {
    const seen = new Map<string, Item>();
    let leastTotal = Infinity;
    for (let pass = 1; pass <= PASSES; pass++) {
      const start = (pass === 1 ? opening : undefined) ?? (await this.open());
      // The last try overlaps by half, so that a long run of equals fits whole on some page.
      const chain = await this.#chainFrom(start, pass < PASSES ? usualStep : halfOf);
      const atOnce = !start.first.hasMore;
      if (atOnce || chain.byId.size >= chain.leastTotal) return { byId: chain.byId, atOnce };

      for (const [id, item] of chain.byId) seen.set(id, item);
      leastTotal = Math.min(leastTotal, chain.leastTotal);
      if (seen.size >= leastTotal) return { byId: seen, atOnce };
    }
    throw this.#keptChanging();
  }

  async #count(): Promise<number> {
    return (await this.scan()).byId.size;
  }

  /** Steps go by the size of the pages that came, which may be less than was asked for. */
  async #chainFrom(
    { first, early }: Opening<Item>,
    stepFor: (size: number) => number,
  ): Promise<PageChain<Item>> {
    const chain = new PageChain(first, this.options.identify);
    if (chain.reachesEnd) return chain;
    const read = async (offset: number, asked?: Promise<Reply<Item>>): Promise<boolean> =>
      chain.add(await this.#sliceAt(offset, first.items[0], asked));

    const size = first.items.length;
    let step = stepFor(size);
    await inParallel(laterOffsets(first.total ?? size, size, step), (offset) =>
      read(offset, early.get(offset)),
    );

    let progress = 0;
    // Goes on from the chain's tip, and backs up for as long as a page does not touch it.
    for (let reads = 0, offset = 0, touched = true; !chain.reachesEnd; reads++) {
      const { offset: from, items } = chain.tip;
      step = Math.min(step, stepFor(items.length));
      // Neither measure will do alone: newcomers can raise the count for ever, and repeats the offset.
      progress = Math.max(progress, Math.min(chain.byId.size, from));
      if (reads > SPARE_READS + (READS_PER_PAGE * progress) / step) throw this.#keptChanging();
      offset = touched ? from + stepFor(items.length) : Math.max(0, offset - halfOf(items.length));
      touched = await read(offset);
    }
    return chain;
  }

  #keptChanging(): UpstreamError {
    return new UpstreamError(
      'UPSTREAM_UNAVAILABLE',
      `LaunchDarkly's list at ${this.options.route} kept changing while it was read. Try again.`,
    );
  }
}

/** Those of the pages after the first. */
function laterOffsets(length: number, size: number, step: number): number[] {
  return Array.from({ length: Math.ceil((length - size) / step) }, (_, index) => (index + 1) * step);
}

function usualStep(size: number): number {
  return size - Math.min(OVERLAP, Math.ceil((size - 1) / 4));
}

function halfOf(size: number): number {
  return Math.ceil(size / 2);
}

/** The offset that a page's link to itself names, if it names one. */
function ownOffset({ _links: links }: JsonObject): number | undefined {
  const href = isObject(links) && isObject(links.self) ? links.self.href : undefined;
  const digits = typeof href === 'string' ? /[?&]offset=(\d+)/.exec(href)?.[1] : undefined;
  return digits === undefined ? undefined : Number(digits);
}

/** A few at a time, and none started after one has failed. */
export async function inParallel<Input, Output>(
  inputs: readonly Input[],
  work: (input: Input) => Promise<Output>,
): Promise<Output[]> {
  const limit = pLimit(PARALLEL_READS);
  try {
    return await limit.map(inputs, work);
  } finally {
    limit.clearQueue();
  }
}
