import pLimit from 'p-limit';
import { inSlices } from '../common/inSlices.js';
import type { Page, Window } from '../common/page.js';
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

export interface Slice<Item> {
  readonly items: Item[];
  readonly total: number | undefined;
  readonly hasMore: boolean;
}

const PARALLEL_READS = 4;
const PASSES = 3;

/** One of LaunchDarkly's paged lists. Pages are asked for by offset; a `next` link is only ever a hint. */
export class Listing<Item> {
  constructor(
    private readonly transport: Transport,
    private readonly options: ListingOptions<Item>,
  ) {}

  slice(offset = 0, limit = this.options.maxPageSize): Promise<Slice<Item>> {
    const { route, path = route, query } = this.options;
    const window = { limit: `${limit}`, offset: `${offset}` };
    return this.transport.get(
      route,
      path,
      (json) => this.#readSlice(json, { limit, offset }),
      Object.assign(window, query),
    );
  }

  async #readSlice(json: unknown, { limit, offset }: Window): Promise<Slice<Item>> {
    const { route, read } = this.options;
    if (!isObject(json) || !('items' in json || 'totalCount' in json || '_links' in json)) {
      throw UpstreamError.unreadable(`GET ${route} gave no list`);
    }
    const items = await read(objectsOf(json.items));
    const total = typeof json.totalCount === 'number' ? json.totalCount : undefined;
    const hasNext = isObject(json._links) && isObject(json._links.next);
    const hasMore = total === undefined ? hasNext || items.length >= limit : offset + items.length < total;
    return { items, total, hasMore: hasMore && items.length > 0 };
  }

  async page({ limit, offset }: Window): Promise<Page<Item>> {
    const nodes: Item[] = [];
    let last: Slice<Item>;
    do {
      const wanted = Math.min(Math.max(limit - nodes.length, 1), this.options.maxPageSize);
      last = await this.slice(offset + nodes.length, wanted);
      nodes.push(...last.items);
    } while (last.hasMore && nodes.length < limit);

    const end = offset + nodes.length;
    const total = last.total ?? (!last.hasMore && (nodes.length > 0 || offset === 0) ? end : undefined);
    const hasNextPage =
      nodes.length > limit ||
      (last.hasMore && (total !== undefined || (await this.slice(end, 1)).items.length > 0));
    return { nodes: nodes.slice(0, limit), hasNextPage, count: () => total ?? this.#count() };
  }

  async all(): Promise<Item[]> {
    return [...(await this.byId()).values()];
  }

  /**
   * Every item. When the list shifts between two pages, an item can fall between them. That shows as a
   * repeat or a changed total, and the list is then read again.
   */
  async byId(first?: Slice<Item>): Promise<Map<string, Item>> {
    const seen = new Map<string, Item>();
    for (let pass = 1; pass <= PASSES; pass++) {
      const slices = await this.#slicesFrom((pass === 1 ? first : undefined) ?? (await this.slice()));
      const items = slices.flatMap((slice) => slice.items);
      const inPass = new Map<string, Item>();
      await inSlices(items, (item) => inPass.set(this.options.identify(item), item));
      const totals = slices.map(({ total }) => total ?? items.length);
      if (slices.length === 1 || totals.every((total) => total === inPass.size)) return inPass;

      for (const [id, item] of inPass) seen.set(id, item);
      if (pass > 1 && seen.size >= Math.max(...totals)) return seen;
    }
    throw new UpstreamError(
      'UPSTREAM_UNAVAILABLE',
      `LaunchDarkly's list at ${this.options.route} kept changing while it was read. Try again.`,
    );
  }

  async #count(): Promise<number> {
    return (await this.byId()).size;
  }

  async #slicesFrom(first: Slice<Item>): Promise<Slice<Item>[]> {
    const slices = [first];
    const step = first.items.length;
    if (first.hasMore && first.total !== undefined) {
      const offsets = Array.from(
        { length: Math.ceil(first.total / step) - 1 },
        (_, index) => (index + 1) * step,
      );
      slices.push(...(await inParallel(offsets, (offset) => this.slice(offset))));
    }
    let offset = slices.reduce((sum, { items }) => sum + items.length, 0);
    for (let last = slices.at(-1); last?.hasMore; offset += last.items.length) {
      last = await this.slice(offset);
      slices.push(last);
    }
    return slices;
  }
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
