import { isMadeUp, samplesOf, type Example } from './examples.js';
import type { Reading } from './readings.js';
import type { Region } from './Region.js';
import { NO, YES } from './truth.js';

/** Examples that are denied before and allowed after, under every reading. */
export class Proof {
  readonly found: { example: Example; rank: number; madeUp: boolean }[] = [];

  constructor(
    private readonly readings: readonly Reading[],
    /** With 0, any one example is enough. */
    private readonly wanted: number,
  ) {}

  get opensProject(): boolean {
    return this.found.some(({ example: { attempt } }) => {
      const viewing = attempt.gate ?? attempt;
      return (
        viewing.action === 'viewProject' &&
        this.readings.some(({ before }) => viewing.grantedBy(before) === NO)
      );
    });
  }

  /** Whether the region gave an example. */
  take(region: Region): boolean {
    let taken = 0;
    for (const sample of samplesOf(region)) {
      const example = sample.wordings().find((each) => this.isReal(each));
      if (!example) continue;
      const isRepeat = this.found.some(
        (each) => each.example.action === example.action && each.example.resource === example.resource,
      );
      if (!isRepeat) this.found.push({ example, rank: sample.rank, madeUp: isMadeUp(sample, region) });
      if (++taken >= this.wanted) break;
    }
    return taken > 0;
  }

  hasEnoughAbove(rank: number): boolean {
    if (this.found.length === 0) return false;
    return this.found.filter((each) => each.rank <= rank).length >= this.wanted;
  }

  best(): { action: string; resource: string }[] {
    const known = this.found.filter(({ madeUp }) => !madeUp);
    return (known.length > 0 ? known : this.found.slice(0, 1))
      .sort((a, b) => a.rank - b.rank)
      .slice(0, this.wanted)
      .map(({ example: { action, resource } }) => ({ action, resource }));
  }

  private isReal({ attempt }: Example): boolean {
    return this.readings.every(
      ({ before, after }) => attempt.allowedWith(after) === YES && attempt.allowedWith(before) === NO,
    );
  }
}
