import { useState } from 'react';
import type { MemberMatch } from '../generated/graphql.js';

export interface Selection {
  /** Everyone who matches is picked, on every page. */
  readonly all: boolean;
  readonly ids: string[];
  readonly pick: (ids: string[]) => void;
  readonly pickAll: () => void;
}

/** Members picked by hand stay picked from one search to the next. "All that match" ends with its filter. */
export function useSelection(match: MemberMatch | undefined): Selection {
  const filter = JSON.stringify(match ?? {});
  const [picked, setPicked] = useState<{ ids: string[]; allOf?: string }>({ ids: [] });
  if (picked.allOf !== undefined && picked.allOf !== filter) setPicked({ ids: [] });
  return {
    all: picked.allOf === filter,
    ids: picked.ids,
    pick: (ids) => setPicked({ ids }),
    pickAll: () => setPicked({ ids: [], allOf: filter }),
  };
}
