import type { ReactNode } from 'react';
import type { ChangeDetailFragment } from '../generated/graphql.js';
import { Badge } from '../ui/Badge.js';
import { Button } from '../ui/Button.js';
import { memberCount, number } from '../ui/format.js';
import { Loaded } from '../ui/Loaded.js';
import { PageHeading } from '../ui/PageHeading.js';
import { setParams } from '../useRoute.js';
import { ChangeActions } from './ChangeActions.js';
import { ChangeFacts } from './ChangeFacts.js';
import { Entries } from './Entries.js';
import { Transitions } from './Transitions.js';
import { useChange } from './useChange.js';
import { doesAnything, kindName, STATUSES } from './wording.js';

/** One page is the preview, the progress and the record, as the change moves on. */
export function ChangePage({ id }: { id: string }): ReactNode {
  return <Loaded query={useChange(id)}>{(change) => (change ? viewOf(change) : notFound())}</Loaded>;
}

function viewOf(change: ChangeDetailFragment): ReactNode {
  const { status, counts, warnings } = change;
  const isIdle = status === 'PLANNED' && !doesAnything(change);
  const toWrite = counts.total - counts.unchanged - counts.skipped;
  const done = toWrite - counts.pending;
  return (
    <>
      <div className="page-head">
        <div>
          <PageHeading title={kindName(change.kind)} stage={status} />
          <p className="summary">{change.summary}</p>
          <p role="status" className="muted status">
            <Badge {...STATUSES[status]} /> {isIdle ? 'This would change nobody.' : STATUSES[status].meaning}
          </p>
        </div>
        <ChangeActions change={change} />
      </div>
      {status === 'RUNNING' && (
        <label className="card progress">
          {number(done)} of {memberCount(toWrite)} done
          <progress max={toWrite} value={done} />
        </label>
      )}
      <Transitions change={change} />
      {warnings.length > 0 && (
        <section aria-label="Warnings" className="notice warn">
          <strong>{warnings.length === 1 ? 'Warning' : `${warnings.length} warnings`}</strong>
          <ul>
            {warnings.map(({ code, message }) => (
              <li key={message}>
                {message}{' '}
                <Button tone="link" onClick={() => showWho(code)}>
                  Show who
                </Button>
              </li>
            ))}
          </ul>
        </section>
      )}
      <Entries change={change} />
      <ChangeFacts change={change} />
    </>
  );
}

function showWho(warning: string): void {
  setParams({ warning, outcome: 'ALL' });
  document.querySelector('#entries')?.scrollIntoView();
}

function notFound(): ReactNode {
  return (
    <div className="card empty">
      <PageHeading title="No such change" />
      <a href="#/changes">See the history</a>
    </div>
  );
}
