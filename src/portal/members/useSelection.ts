import { useState } from 'react';
import type { Search, Target } from './planChange.js';

export interface Selection {
  /** Everyone who matches is picked, on every page, but for `ids`. Otherwise only `ids` are. */
  readonly all: boolean;
  readonly ids: string[];
  readonly target: Target;
  readonly has: (id: string) => boolean;
  readonly set: (ids: string[], isPicked: boolean) => void;
  readonly pickOnly: (ids: string[]) => void;
  readonly pickAll: () => void;
}

/** Members picked by hand stay picked from one search to the next. "All that match" ends with its filter. */
export function useSelection(search: Search): Selection {
  const filter = JSON.stringify(search);
  const [picked, setPicked] = useState<{ ids: string[]; allOf?: string }>({ ids: [] });
  if (picked.allOf !== undefined && picked.allOf !== filter) setPicked({ ids: [] });
  const { ids } = picked;
  const all = picked.allOf === filter;
  const exclude = ids.length > 0 ? { ...search.exclude, memberIDs: ids } : search.exclude;
  return {
    all,
    ids,
    target: all ? { ...search, exclude } : { memberIDs: ids },
    has: (id) => ids.includes(id) !== all,
    set: (some, isPicked) =>
      setPicked({
        ...picked,
        ids: [...ids.filter((id) => !some.includes(id)), ...(isPicked === all ? [] : some)],
      }),
    pickOnly: (some) => setPicked({ ids: some }),
    pickAll: () => setPicked({ ids: [], allOf: filter }),
  };
}
