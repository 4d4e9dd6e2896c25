import { useSyncExternalStore } from 'react';

export interface Route {
  readonly path: string;
  readonly params: URLSearchParams;
  /** Counted from 1. */
  readonly page: number;
}

function subscribe(onChange: () => void): () => void {
  addEventListener('hashchange', onChange);
  return () => removeEventListener('hashchange', onChange);
}

function parse(hash: string): Route {
  const [, path, query] = /^#?([^?]*)\??(.*)$/.exec(hash) ?? [];
  const params = new URLSearchParams(query);
  const page = params.get('page') ?? '';
  return { path: path || '/members', params, page: /^[1-9]\d{0,5}$/.test(page) ? Number(page) : 1 };
}

/** The view is in the address's fragment: plain links work, a reload keeps it, and no search reaches a proxy's log. */
export function useRoute(): Route {
  return parse(useSyncExternalStore(subscribe, () => location.hash));
}

/** An empty value removes its parameter. Any other setting than `page` goes back to the first page. */
export function setParams(values: Record<string, string>): void {
  const { path, params } = parse(location.hash);
  for (const [name, value] of Object.entries({ page: '', ...values })) {
    if (value) params.set(name, value);
    else params.delete(name);
  }
  history.replaceState(null, '', `#${path}${params.size > 0 ? '?' : ''}${params.toString()}`);
  // The browser's own event comes too late for a controlled input, and not at all from replaceState.
  dispatchEvent(new Event('hashchange'));
}

export function changeLink(id: string): string {
  return `#/changes/${id}`;
}

export function personLink(id: string): string {
  return `#/members/${id}`;
}

export function openChange(id: string): void {
  location.hash = changeLink(id);
}
