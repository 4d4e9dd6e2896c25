import type { ReactNode } from 'react';
import { PageHeading } from '../ui/PageHeading.js';
import { TimerTable } from './TimerTable.js';

export function TemporaryPage(): ReactNode {
  return (
    <>
      <div className="page-head">
        <PageHeading title="Temporary access" />
      </div>
      <TimerTable />
    </>
  );
}
