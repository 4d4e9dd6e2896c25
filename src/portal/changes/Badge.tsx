import type { ReactNode } from 'react';
import type { Wording } from './wording.js';

export function Badge({ label, tone }: Wording): ReactNode {
  return <span className={`badge ${tone ?? ''}`}>{label}</span>;
}
