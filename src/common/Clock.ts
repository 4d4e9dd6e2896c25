/** The time that changes live by. Tests give one that they can move forward. */
export interface Clock {
  /** Epoch milliseconds. */
  now(): number;
  /** Calls `wake` once that much time has passed, unless the returned function is called first. */
  after(milliseconds: number, wake: () => void): () => void;
}

export const systemClock: Clock = {
  now: () => Date.now(),
  after(milliseconds, wake) {
    const timer = setTimeout(wake, milliseconds);
    return () => clearTimeout(timer);
  },
};

/** Resolves when the time has passed, or at once when the signal is aborted. */
export function pause(clock: Clock, milliseconds: number, signal: AbortSignal): Promise<void> {
  return new Promise((resolve) => {
    const wake = (): void => {
      cancel();
      signal.removeEventListener('abort', wake);
      resolve();
    };
    const cancel = clock.after(signal.aborted ? 0 : milliseconds, wake);
    signal.addEventListener('abort', wake);
  });
}

/** Does a background chore, with a pause after each round, until the signal is aborted. A round that fails ends nothing. */
export async function repeat(
  { clock, tickMs = 1000 }: { readonly clock: Clock; readonly tickMs?: number },
  signal: AbortSignal,
  chore: () => Promise<void>,
  onError: (error: unknown) => void,
): Promise<void> {
  while (!signal.aborted) {
    await chore().catch(onError);
    await pause(clock, tickMs, signal);
  }
}
