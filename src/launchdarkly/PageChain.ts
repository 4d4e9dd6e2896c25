export interface Slice<Item> {
  readonly offset: number;
  readonly items: Item[];
  readonly total: number | undefined;
  readonly hasMore: boolean;
}

/**
 * The pages of one read that are known to leave no gap from the start of the list. Offsets cannot show
 * that, since the list may shift between requests. An item that two pages share can: whatever lies between
 * their far ends was on one of them.
 */
export class PageChain<Item> {
  readonly byId = new Map<string, Item>();
  /** The shortest that the list is known to have been. */
  leastTotal = Infinity;
  reachesEnd = false;
  /** The furthest of the pages that joined last. */
  tip: Slice<Item>;
  readonly #edges = new Set<string>();
  readonly #loose = new Set<Slice<Item>>();

  constructor(
    first: Slice<Item>,
    private readonly identify: (item: Item) => string,
  ) {
    this.tip = first;
    this.#join(first);
  }

  /** Gives false if the page does not touch the chain. It is kept, since a later page may bridge the gap. */
  add(slice: Slice<Item>): boolean {
    if (!this.#touches(slice)) {
      this.#loose.add(slice);
      return false;
    }
    this.tip = slice;
    for (let next: Slice<Item> | undefined = slice; next; next = this.#takeLoose()) {
      this.#join(next);
      if (next.offset > this.tip.offset) this.tip = next;
    }
    return true;
  }

  #takeLoose(): Slice<Item> | undefined {
    const slice = [...this.#loose].find((loose) => this.#touches(loose));
    if (slice) this.#loose.delete(slice);
    return slice;
  }

  /** Only a page's first or last item counts. One shared from the middle of both has moved, by a rename. */
  #touches({ offset, items }: Slice<Item>): boolean {
    // Pages of one cannot overlap, so their offsets have to be believed.
    if (offset === 0 || (this.tip.items.length === 1 && offset === this.tip.offset + 1)) return true;
    return (
      this.#edgesOf(items).some((id) => this.byId.has(id)) ||
      items.some((item) => this.#edges.has(this.identify(item)))
    );
  }

  #join({ offset, items, total, hasMore }: Slice<Item>): void {
    for (const item of items) this.byId.set(this.identify(item), item);
    for (const id of this.#edgesOf(items)) this.#edges.add(id);
    this.leastTotal = Math.min(this.leastTotal, total ?? (hasMore ? Infinity : offset + items.length));
    this.reachesEnd ||= !hasMore;
  }

  #edgesOf(items: readonly Item[]): string[] {
    return [...items.slice(0, 1), ...items.slice(-1)].map(this.identify);
  }
}
