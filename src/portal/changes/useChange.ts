import { useQuery, type UseQueryResult } from '@tanstack/react-query';
import { useEffect } from 'react';
import { queryClient } from '../api/queryClient.js';
import { request } from '../api/request.js';
import { watchChange } from '../api/watchChange.js';
import { type ChangeDetailFragment, GetChangeDocument } from '../generated/graphql.js';

const POLL_MS = 15_000;

/**
 * A change, kept up to date. Only a running one gets a stream, since a browser has six connections for all its tabs.
 * A slow poll covers the wait for approval, and a proxy that holds streams back.
 */
export function useChange(id: string): UseQueryResult<ChangeDetailFragment | null> {
  const change = useQuery({
    queryKey: ['change', id],
    queryFn: async () => (await request(GetChangeDocument, { id })) ?? null,
    refetchInterval: ({ state: { data } }) => (data && !data.finishedAt ? POLL_MS : false),
    refetchOnWindowFocus: true,
  });
  const running = change.data?.status === 'RUNNING';
  useEffect(() => {
    if (!running) return undefined;
    const queryKey = ['change', id];
    return watchChange(
      id,
      (update) => queryClient.setQueryData(queryKey, update),
      () => void queryClient.invalidateQueries({ queryKey }),
    );
  }, [id, running]);
  return change;
}
