/** First to last. Urgent work is the end of temporary access, and lock-outs. */
export const PRIORITIES = ['urgent', 'change', 'query'] as const;
export type Priority = (typeof PRIORITIES)[number];

/** On whose behalf requests are made, which decides their place when the rate limit runs short. */
export type Lane =
  { readonly priority: 'urgent' | 'change' } | { readonly priority: 'query'; readonly actor: string };
