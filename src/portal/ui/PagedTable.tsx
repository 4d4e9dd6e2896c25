import type { ReactNode } from 'react';
import { setParams, useRoute } from '../useRoute.js';
import { Button } from './Button.js';
import { number } from './format.js';

const PAGE_SIZE = 25;

export function pageRange(page: number): { limit: number; offset: number } {
  return { limit: PAGE_SIZE, offset: (page - 1) * PAGE_SIZE };
}

function turnInAddress(page: number): void {
  setParams({ page: page > 1 ? `${page}` : '' });
}

interface Props {
  readonly label: string;
  readonly columns: ReactNode[];
  readonly total: number;
  readonly empty: string;
  /** For a table that does not follow the page in the address. */
  readonly paging?: { readonly page: number; readonly turnTo: (page: number) => void };
  readonly children: ReactNode[];
}

export function PagedTable({ label, columns, total, empty, paging, children: rows }: Props): ReactNode {
  const route = useRoute();
  const { page, turnTo } = paging ?? { page: route.page, turnTo: turnInAddress };
  const { offset } = pageRange(page);
  if (rows.length === 0) {
    return (
      <div className="empty">
        <p role="status">{total > 0 ? 'This page is past the end of the list.' : empty}</p>
        {total > 0 && <Button onClick={() => turnTo(1)}>Go to the first page</Button>}
      </div>
    );
  }
  return (
    <>
      <table aria-label={label} className={label.toLowerCase()}>
        <thead>
          <tr>
            {columns.map((column, index) => (
              <th key={index} scope="col">
                {column}
              </th>
            ))}
          </tr>
        </thead>
        <tbody>{rows}</tbody>
      </table>
      <nav aria-label="Pages" className="pager">
        <span role="status" className="muted">
          {number(offset + 1)}–{number(Math.min(offset + PAGE_SIZE, total))} of {number(total)}
        </span>
        <Button disabled={page === 1} onClick={() => turnTo(page - 1)}>
          Previous
        </Button>
        <Button disabled={offset + PAGE_SIZE >= total} onClick={() => turnTo(page + 1)}>
          Next
        </Button>
      </nav>
    </>
  );
}
