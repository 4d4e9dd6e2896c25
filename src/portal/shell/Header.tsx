import { type ReactNode, use } from 'react';
import { credential } from '../api/credential.js';
import { queryClient } from '../api/queryClient.js';
import icon from '../icon.svg';
import { Button } from '../ui/Button.js';
import { useRoute } from '../useRoute.js';
import { useMay, ViewerContext } from './ViewerContext.js';

export function Header(): ReactNode {
  const { actor, sandbox } = use(ViewerContext);
  const mayWrite = useMay('WRITE');
  const mayApprove = useMay('APPROVE');
  const inHistory = useRoute().path.startsWith('/changes');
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
          <a href="#/members" aria-current={!inHistory && 'page'}>
            Members
          </a>
          <a href="#/changes" aria-current={inHistory && 'page'}>
            History
          </a>
        </nav>
        <div className="row">
          <span className="muted">{actor}</span>
          {!mayWrite && <span className="badge">{mayApprove ? 'Approve only' : 'Read only'}</span>}
          {sandbox ? (
            <Button onClick={() => actAs(other)}>Act as {other}</Button>
          ) : (
            <Button onClick={signOut}>Sign out</Button>
          )}
        </div>
      </div>
    </header>
  );
}

function actAs(person: string): void {
  credential.set(person);
  void queryClient.invalidateQueries({ queryKey: ['viewer'] });
}

/** Reloading drops everything that was read with the key. */
function signOut(): void {
  credential.clear();
  location.reload();
}
