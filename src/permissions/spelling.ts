import { KNOWN_ACTIONS } from './actions.js';

const KNOWN_TYPES =
  `proj env flag segment experiment metric member team role acct token service-token template
  webhook integration code-reference-repository destination aiconfig context-kind`.split(/\s+/);
const LONG_FORMS = new Map([
  ['project', 'proj'],
  ['environment', 'env'],
  ['account', 'acct'],
  ['feature', 'flag'],
  ['feature-flag', 'flag'],
  ['custom-role', 'role'],
]);

/** The known kind that this is a slip for. The list of kinds is open, so any other passes. */
export function typeMeantBy(type: string): string | undefined {
  if (KNOWN_TYPES.includes(type)) return undefined;
  const lower = type.toLowerCase();
  return LONG_FORMS.get(lower.replace(/s$/, '')) ?? KNOWN_TYPES.find((known) => isNear(known, lower));
}

/** The known action that this is, in another letter case. */
export function actionInOtherCase(action: string): string | undefined {
  return KNOWN_ACTIONS.find((known) => differInCase(known, action));
}

/** A known action that is one slip away. Real actions can be that close too, so it is only a hint. */
export function actionNear(action: string): string | undefined {
  if (KNOWN_ACTIONS.includes(action)) return undefined;
  return KNOWN_ACTIONS.find((known) => isNear(known.toLowerCase(), action.toLowerCase()));
}

export function differInCase(a: string, b: string): boolean {
  return a !== b && a.toLowerCase() === b.toLowerCase();
}

/** Equal but for one letter that is added, dropped, changed, or swapped with the next. */
function isNear(a: string, b: string): boolean {
  if (Math.abs(a.length - b.length) > 1) return false;
  let at = 0;
  while (at < a.length && a[at] === b[at]) at++;
  const [x, y] = [a.slice(at), b.slice(at)];
  const isSwap = x[0] === y[1] && x[1] === y[0] && x.slice(2) === y.slice(2);
  return isSwap || x.slice(1) === y.slice(1) || x.slice(1) === y || x === y.slice(1);
}
