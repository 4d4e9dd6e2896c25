import { ApiError } from './ApiError.js';
import type { RouteContext } from './RouteContext.js';

export interface Link {
  href: string;
  type: string;
}

export const link = (href: string): Link => ({ href, type: 'application/json' });

/** One page of a list. A limit above `maximum` is lowered to it without complaint. */
export function paginate<T, Rendered>(
  all: readonly T[],
  maximum: number,
  { request, switches }: RouteContext,
  render: (item: T) => Rendered,
  usual: number = 20,
): { items: Rendered[]; _links: Record<string, Link>; totalCount?: number } {
  const limit = Math.min(wholeNumber('limit', request.query.limit ?? String(usual), 1), maximum);
  const offset = switches.offsetIgnored ? 0 : wholeNumber('offset', request.query.offset ?? '0', 0);
  const linkTo = (start: number): Link => {
    const query = new URLSearchParams({ ...request.query, limit: String(limit), offset: String(start) });
    return link(`${request.path}?${query.toString()}`);
  };
  const links: Record<string, Link> = { self: linkTo(offset) };
  if (offset > 0) {
    links.first = linkTo(0);
    links.prev = linkTo(Math.max(0, offset - limit));
  }
  if (offset + limit < all.length) {
    links.next = linkTo(offset + limit);
    links.last = linkTo(offset + Math.floor((all.length - 1 - offset) / limit) * limit);
  }
  return {
    items: all.slice(offset, offset + limit).map(render),
    _links: links,
    totalCount: switches.totalCount ? all.length : undefined,
  };
}

function wholeNumber(name: string, text: string, least: number): number {
  if (!/^\d{1,15}$/.test(text) || Number(text) < least) {
    throw new ApiError(400, `${name} must be a whole number, ${least} or more`);
  }
  return Number(text);
}
