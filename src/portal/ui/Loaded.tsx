import type { UseQueryResult } from '@tanstack/react-query';
import type { ReactNode } from 'react';
import { Button } from './Button.js';
import { Problems } from './Problems.js';

interface Props<Data> {
  readonly query: UseQueryResult<Data>;
  readonly children: (data: Data) => ReactNode;
}

/** A query's loading and error states. Older data stays on show, dimmed while other data is on its way. */
export function Loaded<Data>({ query, children }: Props<Data>): ReactNode {
  return (
    <>
      {query.isPending && (
        <p role="status" className="empty">
          Loading…
        </p>
      )}
      {query.error && (
        <div className="empty">
          <Problems messages={[query.error.message]} />
          <Button onClick={() => void query.refetch()}>Try again</Button>
        </div>
      )}
      {query.data !== undefined && <div aria-busy={query.isPlaceholderData}>{children(query.data)}</div>}
    </>
  );
}
