export const NO = 0;
export const MAYBE = 1;
export const YES = 2;
export type Truth = typeof NO | typeof MAYBE | typeof YES;

export const both = (a: Truth, b: Truth): Truth => (a < b ? a : b);
export const either = (a: Truth, b: Truth): Truth => (a > b ? a : b);
export const not = (a: Truth): Truth => (a === MAYBE ? MAYBE : a === YES ? NO : YES);

export function some<T>(items: readonly T[], test: (item: T) => Truth): Truth {
  let truth: Truth = NO;
  for (const item of items) {
    truth = either(truth, test(item));
    if (truth === YES) break;
  }
  return truth;
}

export function every<T>(items: readonly T[], test: (item: T) => Truth): Truth {
  let truth: Truth = YES;
  for (const item of items) {
    truth = both(truth, test(item));
    if (truth === NO) break;
  }
  return truth;
}
