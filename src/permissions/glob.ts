import { spend } from './budget.js';
import { remember } from '../common/remember.js';

const MOST_OVERLAPS = 32;
const LONGEST_OVERLAP = 200;
const CELL_STEPS = 5;

/**
 * Takes each literal piece at its first place, so it never goes back. Only a `*` matches a `*` in the text,
 * so given a glob as the text, it says whether all that this glob matches is matched.
 */
export function matchesGlob(glob: string, text: string): boolean {
  spend(1);
  if (glob === '*' || glob === text) return true;
  if (!glob.includes('*')) return false;
  spend(2 + ((glob.length + text.length) >> 3));
  const [first = '', ...middle] = glob.split('*');
  const last = middle.pop() ?? '';
  if (!text.startsWith(first) || !text.endsWith(last)) return false;
  let from = first.length;
  for (const piece of middle) {
    const at = text.indexOf(piece, from);
    if (at === -1) return false;
    from = at + piece.length;
  }
  return from <= text.length - last.length;
}

/** Globs that together match just what both do. Undefined where that takes too many. */
export function overlap(a: string, b: string): readonly string[] | undefined {
  if (matchesGlob(a, b)) return [b];
  if (matchesGlob(b, a)) return [a];
  if (!a.includes('*') || !b.includes('*')) return [];
  if (a.length + b.length > LONGEST_OVERLAP) return undefined;

  const known = new Map<number, readonly string[]>();
  let tooMany = false;
  const from = (i: number, j: number): readonly string[] =>
    remember(known, i * LONGEST_OVERLAP + j, () => {
      const globs = tooMany ? [] : [...new Set(step(i, j))];
      spend(CELL_STEPS * (1 + globs.length));
      tooMany ||= globs.length > MOST_OVERLAPS;
      return tooMany ? [] : globs;
    });
  const step = (i: number, j: number): readonly string[] => {
    const [x, y] = [a[i], b[j]];
    if (x === '*' && y === '*') return led('*', [...from(i + 1, j), ...from(i, j + 1)]);
    if (x === '*') return [...from(i + 1, j), ...(y ? led(y, from(i, j + 1)) : [])];
    if (y === '*') return [...from(i, j + 1), ...(x ? led(x, from(i + 1, j)) : [])];
    if (x !== y) return [];
    return x ? led(x, from(i + 1, j + 1)) : [''];
  };
  const globs = from(0, 0);
  return tooMany ? undefined : globs;
}

function led(first: string, rests: readonly string[]): string[] {
  return rests.map((rest) => (first === '*' && rest.startsWith('*') ? rest : first + rest));
}
