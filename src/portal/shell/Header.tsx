import { type ReactNode, use } from 'react';
import { credential } from '../api/credential.js';
import { queryClient } from '../api/queryClient.js';
import icon from '../icon.svg';
import { Badge } from '../ui/Badge.js';
import { Button } from '../ui/Button.js';
import { memberCount, number } from '../ui/format.js';
import { useRoute } from '../useRoute.js';
import { useAttention } from './useAttention.js';
import { useMay, ViewerContext } from './ViewerContext.js';

const PAGES = [
  ['/members', 'Members'],
  ['/who-can', 'Who can'],
  ['/temporary', 'Temporary'],
  ['/changes', 'History'],
] as const;

export function Header(): ReactNode {
  const { actor, sandbox } = use(ViewerContext);
  const mayWrite = useMay('WRITE');
  const mayApprove = useMay('APPROVE');
  const { path, params } = useRoute();
  const inApprovals = params.get('status') === 'MINE';
  const { awaiting, overdue, isLost } = useAttention();
  const other = actor.startsWith('reviewer@') ? 'visitor' : 'reviewer';
  return (
    <header>
      {sandbox && (
        <p className="sandbox">
          <strong>Sandbox.</strong> These members are made up, and nothing here reaches LaunchDarkly.
        </p>
      )}
      <div className="top-bar">
        <span className="brand">
          <img src={icon} alt="" /> Rolecall
        </span>
        <nav aria-label="Main">
          {PAGES.map(([href, name]) => (
            <a key={href} href={`#${href}`} aria-current={!inApprovals && path.startsWith(href) && 'page'}>
              {name}
            </a>
          ))}
          {mayApprove && (
            <a href="#/changes?status=MINE" aria-current={inApprovals && 'page'}>
              Approvals {awaiting > 0 && <Badge label={number(awaiting)} tone="warn" />}
            </a>
          )}
        </nav>
        <div className="row">
          <span className="muted">{actor}</span>
          {!mayWrite && <Badge label={mayApprove ? 'Approve only' : 'Read only'} />}
          {sandbox ? (
            <Button onClick={() => actAs(other)}>Act as {other}</Button>
          ) : (
            <Button onClick={signOut}>Sign out</Button>
          )}
        </div>
      </div>
      {isLost && (
        <p role="alert" className="banner bad">
          <strong>Rolecall is not answering.</strong> What you see may be out of date.
        </p>
      )}
      {overdue > 0 && (
        <p role="alert" className="banner bad">
          <strong>Temporary access is overdue for {memberCount(overdue)}.</strong>{' '}
          <a href="#/temporary">See why</a>
        </p>
      )}
    </header>
  );
}

function actAs(person: string): void {
  credential.set(person);
  void queryClient.invalidateQueries({ predicate: ({ queryKey }) => queryKey[0] !== 'members' });
}

/** Reloading drops everything that was read with the key. */
function signOut(): void {
  void credential.clear().then(() => location.reload());
}
