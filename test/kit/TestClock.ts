import type { Clock } from '../../src/common/Clock.js';

export const SECOND = 1000;
export const MINUTE = 60 * SECOND;
export const HOUR = 60 * MINUTE;

/** Longer waits overflow setTimeout, which then fires at once. */
const LONGEST_TIMEOUT_MS = 2 ** 31 - 1;

interface Alarm {
  readonly length: number;
  readonly due: number;
  readonly wake: () => void;
  timer?: NodeJS.Timeout;
}

/** Real time plus an offset, so that a test which never touches it runs as it would on the system's clock. */
export class TestClock implements Clock {
  #offset = 0;
  readonly #alarms = new Set<Alarm>();

  readonly now = () => Date.now() + this.#offset;

  after(length: number, wake: () => void) {
    const alarm = { length, due: this.now() + length, wake };
    this.#alarms.add(alarm);
    this.#arm(alarm);
    return () => this.#remove(alarm);
  }

  /** Jumps ahead, and wakes whatever is due by then, earliest first. */
  advance(milliseconds: number) {
    this.#offset += milliseconds;
    for (const alarm of [...this.#alarms].toSorted((a, b) => a.due - b.due)) {
      if (!this.#alarms.has(alarm)) continue;
      if (alarm.due <= this.now()) this.#ring(alarm);
      else this.#arm(alarm);
    }
  }

  jumpTo(time: number) {
    this.advance(time - this.now());
  }

  /** How many waits of this length are under way. */
  waiting(length: number) {
    return [...this.#alarms].filter((alarm) => alarm.length === length).length;
  }

  #arm(alarm: Alarm) {
    clearTimeout(alarm.timer);
    alarm.timer = setTimeout(() => this.#ring(alarm), Math.min(alarm.due - this.now(), LONGEST_TIMEOUT_MS));
  }

  #ring(alarm: Alarm) {
    this.#remove(alarm);
    alarm.wake();
  }

  #remove(alarm: Alarm) {
    clearTimeout(alarm.timer);
    this.#alarms.delete(alarm);
  }
}
