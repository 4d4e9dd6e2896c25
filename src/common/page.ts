export interface Window {
  readonly limit: number;
  readonly offset: number;
}

export interface Page<Item> {
  readonly nodes: readonly Item[];
  readonly hasNextPage: boolean;
  /** A function, since counting can cost far more than the page and most callers do not ask. */
  readonly count: () => number | Promise<number>;
  /**
   * Empties a page that has been used. Under load, the promises that passed it on have waited long enough to count
   * as old, and would keep its items until a full garbage collection.
   */
  readonly release?: () => void;
}

export function pageOf<Item>(items: readonly Item[], { limit, offset }: Window): Page<Item> {
  return {
    nodes: items.slice(offset, offset + limit),
    hasNextPage: offset + limit < items.length,
    count: () => items.length,
  };
}

export function chunksOf<Item>(items: readonly Item[], size: number): Item[][] {
  return Array.from({ length: Math.ceil(items.length / size) }, (_, index) =>
    items.slice(index * size, (index + 1) * size),
  );
}
