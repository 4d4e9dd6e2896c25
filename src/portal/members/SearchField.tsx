import { type ReactNode, useEffect, useState } from 'react';
import { setParams, useRoute } from '../useRoute.js';

/** Each search is a call to LaunchDarkly, so it waits for a pause in the typing. */
const PAUSE_MS = 250;

export function SearchField(): ReactNode {
  const searched = useRoute().params.get('q') ?? '';
  const [draft, setDraft] = useState<string>();
  useEffect(() => {
    if (draft === undefined) return undefined;
    const timer = setTimeout(() => {
      setParams({ q: draft });
      setDraft(undefined);
    }, PAUSE_MS);
    return () => clearTimeout(timer);
  }, [draft]);
  return (
    <label className="search">
      Search
      <input
        type="search"
        placeholder="Name or email"
        value={draft ?? searched}
        onChange={(event) => setDraft(event.target.value)}
      />
    </label>
  );
}
