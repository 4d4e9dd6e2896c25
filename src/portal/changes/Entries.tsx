import { keepPreviousData, useQuery } from '@tanstack/react-query';
import type { ReactNode } from 'react';
import { request } from '../api/request.js';
import { type ChangeDetailFragment, ListEntriesDocument } from '../generated/graphql.js';
import { number } from '../ui/format.js';
import { Loaded } from '../ui/Loaded.js';
import { PagedTable, pageRange } from '../ui/PagedTable.js';
import { ParamInput } from '../ui/ParamInput.js';
import { setParams, useRoute } from '../useRoute.js';
import { EntryRow } from './EntryRow.js';
import { outcomeCounts } from './wording.js';

/** Each member's access before and after, under counts that also filter the list. */
export function Entries({ change }: { change: ChangeDetailFragment }): ReactNode {
  const { params, page } = useRoute();
  const outcomes = outcomeCounts(change);
  // A preview opens on those who will change.
  const isPreview = ['PLANNED', 'AWAITING_APPROVAL'].includes(change.status) && change.counts.pending > 0;
  const query = params.get('q') ?? undefined;
  const asked = params.get('outcome') ?? (isPreview && !query ? 'PENDING' : 'ALL');
  const chosen = outcomes.find(({ outcome }) => outcome === asked)?.outcome;
  const warning = change.warnings.find(({ code }) => code === params.get('warning'));
  const variables = { id: change.id, outcome: chosen, query, warning: warning?.code, ...pageRange(page) };
  const entries = useQuery({
    // With the counts in the key, the page is read again whenever the change moves on.
    queryKey: ['entries', variables, change.counts],
    queryFn: async () =>
      (await request(ListEntriesDocument, variables))?.entries ?? { nodes: [], totalCount: 0 },
    placeholderData: keepPreviousData,
  });
  const tabs = [
    { outcome: undefined, label: 'All', count: change.counts.total },
    ...outcomes.filter(({ outcome, count }) => count > 0 || outcome === chosen),
  ];
  return (
    <div id="entries" className="card">
      <div role="group" aria-label="Filter by outcome" className="counts">
        {tabs.map(({ outcome, label, count }) => (
          <button
            key={label}
            type="button"
            aria-pressed={outcome === chosen}
            onClick={() => setParams({ outcome: outcome ?? 'ALL', warning: '' })}
          >
            <strong>{number(count)}</strong> {label}
          </button>
        ))}
      </div>
      <div className="filters inset">
        <ParamInput label="Search" param="q" placeholder="Part of an email" />
      </div>
      {warning && (
        <p role="status" className="inset muted">
          Only those of the warning “{warning.message}”
        </p>
      )}
      <Loaded query={entries}>
        {({ nodes, totalCount }) => (
          <PagedTable
            label="Entries"
            columns={['Member', 'Before', 'After', 'Outcome']}
            total={totalCount}
            empty="No members to show."
          >
            {nodes.map((entry) => (
              <EntryRow key={entry.memberID ?? entry.email} entry={entry} status={change.status} />
            ))}
          </PagedTable>
        )}
      </Loaded>
    </div>
  );
}
