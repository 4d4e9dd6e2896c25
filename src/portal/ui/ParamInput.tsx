import { type ReactNode, useEffect, useState } from 'react';
import { setParams, useRoute } from '../useRoute.js';

/** A search may be a call to LaunchDarkly, so it waits for a pause in the typing. */
const PAUSE_MS = 250;

interface Props {
  readonly label: string;
  readonly param: string;
  readonly type?: 'search' | 'date';
  readonly placeholder?: string;
}

/** A field whose value lives in the address. */
export function ParamInput({ label, param, type = 'search', placeholder }: Props): ReactNode {
  const value = useRoute().params.get(param) ?? '';
  const [draft, setDraft] = useState<string>();
  useEffect(() => {
    if (draft === undefined) return undefined;
    const timer = setTimeout(() => {
      setParams({ [param]: draft });
      setDraft(undefined);
    }, PAUSE_MS);
    return () => clearTimeout(timer);
  }, [draft, param]);
  return (
    <label className={type === 'search' ? 'search' : 'field'}>
      {label}
      <input
        type={type}
        placeholder={placeholder}
        value={draft ?? value}
        onChange={(event) => setDraft(event.target.value)}
      />
    </label>
  );
}
