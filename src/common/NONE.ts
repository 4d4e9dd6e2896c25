/** Most lists are empty. Sharing one spares an array for each, and keeps a large account small in memory. */
export const NONE: readonly never[] = [];
