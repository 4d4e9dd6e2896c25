import type { DestinationStream } from 'pino';

interface Line {
  readonly level: string;
  readonly msg?: string;
  readonly audit?: string;
  readonly kind?: string;
  readonly status?: string | number;
  readonly actor?: string;
  readonly counts?: { readonly total: number; readonly updated: number };
  readonly method?: string;
  readonly route?: string;
  readonly err?: { readonly message: string };
}

/** Prints the log as short sentences, for a person at a terminal. */
export const readableLog: DestinationStream = {
  write(json) {
    const line: Line = JSON.parse(json);
    if (line.audit !== 'batch') console.log(`${new Date().toTimeString().slice(0, 8)}  ${sentenceOf(line)}`);
  },
};

function sentenceOf({ level, msg, audit, kind, status, actor, counts, method, route, err }: Line): string {
  if (audit) {
    return `${kind} ${audit} (${actor}): ${status}, ${counts?.updated} of ${counts?.total} updated`;
  }
  if (method) return `${method} ${route ?? '(no such route)'} ${status}`;
  return [level === 'info' ? undefined : level, msg, err?.message].filter(Boolean).join(': ');
}
