import { ApiError } from './ApiError.js';
import type { RecordedRequest } from './readRequest.js';

/** Readers for the query parameters that several routes share. */
export const listQuery = {
  expand({ query }: RecordedRequest): Set<string> {
    return new Set(query.expand?.split(','));
  },

  /** There is no escape: a comma inside a value starts another filter. */
  filters({ query }: RecordedRequest): [field: string, value: string][] {
    if (!query.filter) return [];
    return query.filter.split(',').map((part) => {
      const colon = part.indexOf(':');
      if (colon < 1) throw new ApiError(400, `The filter "${part}" is not written as field:value`);
      return [part.slice(0, colon), part.slice(colon + 1)];
    });
  },

  boolean(field: string, value: string): boolean {
    if (value !== 'true' && value !== 'false') {
      throw new ApiError(400, `The ${field} filter takes true or false`);
    }
    return value === 'true';
  },
};
