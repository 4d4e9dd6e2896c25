import type { ReactNode } from 'react';

export interface Wording {
  readonly label: string;
  readonly tone?: 'good' | 'bad' | 'warn' | 'info';
}

export function Badge({ label, tone }: Wording): ReactNode {
  return <span className={`badge ${tone ?? ''}`}>{label}</span>;
}
