import { createClient } from 'graphql-sse';
import {
  type ChangeDetailFragment,
  WatchChangeDocument,
  type WatchChangeSubscription,
} from '../generated/graphql.js';
import { credential } from './credential.js';

const client = createClient({ url: 'graphql/stream', headers: () => credential.headers() });

/** Follows a change until it ends, or until the returned function is called. */
export function watchChange(
  id: string,
  onUpdate: (change: ChangeDetailFragment) => void,
  onClosed: () => void,
): () => void {
  return client.subscribe<WatchChangeSubscription>(
    { query: WatchChangeDocument.toString(), variables: { id } },
    { next: ({ data }) => data && onUpdate(data.result), error: onClosed, complete: onClosed },
  );
}
