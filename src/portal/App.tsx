import { useQuery } from '@tanstack/react-query';
import type { ReactNode } from 'react';
import { hasCode, request } from './api/request.js';
import { ChangePage } from './changes/ChangePage.js';
import { HistoryPage } from './changes/HistoryPage.js';
import { GetViewerDocument } from './generated/graphql.js';
import { MembersPage } from './members/MembersPage.js';
import { PersonPage } from './people/PersonPage.js';
import { WhoCanPage } from './people/WhoCanPage.js';
import { Header } from './shell/Header.js';
import { SignIn } from './shell/SignIn.js';
import { ViewerContext } from './shell/ViewerContext.js';
import { TemporaryPage } from './temporary/TemporaryPage.js';
import { Loaded } from './ui/Loaded.js';
import { useRoute } from './useRoute.js';

export function App(): ReactNode {
  const { path } = useRoute();
  const viewer = useQuery({ queryKey: ['viewer'], queryFn: () => request(GetViewerDocument, {}) });
  if (hasCode(viewer.error, 'UNAUTHENTICATED') || hasCode(viewer.error, 'FORBIDDEN')) {
    return <SignIn refusal={viewer.error?.message ?? ''} />;
  }

  return (
    <Loaded query={viewer}>
      {(caller) => (
        <ViewerContext value={caller}>
          <Header />
          <main>{pageAt(path)}</main>
        </ViewerContext>
      )}
    </Loaded>
  );
}

function pageAt(path: string): ReactNode {
  const id = /^\/changes\/(.+)/.exec(path)?.[1];
  if (id) return <ChangePage key={id} id={id} />;
  const memberId = /^\/members\/(.+)/.exec(path)?.[1];
  if (memberId) return <PersonPage key={memberId} id={memberId} />;
  if (path === '/temporary') return <TemporaryPage />;
  if (path === '/who-can') return <WhoCanPage />;
  return path === '/changes' ? <HistoryPage /> : <MembersPage />;
}
