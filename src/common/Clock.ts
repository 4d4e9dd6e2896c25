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
