import { useQuery } from '@tanstack/react-query';
import { hasCode, requestAll } from '../api/request.js';
import { GetAttentionDocument } from '../generated/graphql.js';

const POLL_MS = 3000;
const TIMEOUT_MS = 5000;

/** What needs a person. It costs LaunchDarkly nothing, so it also serves to notice a lost server. */
export function useAttention(): { awaiting: number; overdue: number; isLost: boolean } {
  const { data, error } = useQuery({
    queryKey: ['attention'],
    queryFn: () => requestAll(GetAttentionDocument, {}, AbortSignal.timeout(TIMEOUT_MS)),
    refetchInterval: POLL_MS,
  });
  return {
    awaiting: data?.awaiting.totalCount ?? 0,
    overdue: data?.overdue.totalCount ?? 0,
    isLost: hasCode(error, 'NO_ANSWER'),
  };
}
