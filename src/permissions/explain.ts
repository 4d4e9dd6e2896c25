import { isProjectWide } from './actions.js';
import type { Attempt } from './Attempt.js';
import { VIEWS_AS_READER } from './impliedRoles.js';
import { remember } from '../common/remember.js';
import type { Grant, InForce } from './rolesInForce.js';
import { MAYBE, NO, YES, type Truth } from './truth.js';

export interface Reason {
  message: string;
  role: Grant | null;
  /** The deciding statement, as LaunchDarkly has it, or null. */
  statement: unknown;
}

const UNKNOWN_FACT = 'that depends on tags, views, properties or environments that are not known';

/** The roles and statements behind an answer. */
export function explain(attempt: Attempt, inForce: readonly InForce[], truth: Truth): Reason[] {
  const roles = inForce.map(({ role }) => role);
  const own = reasonsOn(attempt, inForce);
  const granted = attempt.grantedBy(roles);
  if (granted === truth) return own;

  const { action, gate } = attempt;
  if (gate && roles.every((role) => attempt.allowedThrough(role, roles) <= truth)) {
    const message =
      truth === MAYBE && gate.grantedBy(roles) === NO
        ? `LaunchDarkly does not document whether ${action} needs ${gate.action}.`
        : `${action} also needs ${gate.action}.`;
    return [...reasonsOn(gate, inForce), plain(message), ...(truth === MAYBE ? own : [])];
  }

  const lacking = attempt.inEveryEnvironment().filter((each) => each.grantedBy(roles) !== YES);
  const worst = lacking.find((each) => each.grantedBy(roles) === NO) ?? lacking[0];
  const environment = worst?.places[1]?.key;
  const must = isProjectWide(attempt.kind, action) === YES ? 'must' : 'probably must';
  const rule = `${action} ${must} be allowed in every environment of the project`;
  if (!worst || environment === undefined) return [plain(`${rule}, and those are not known.`), ...own];
  return [...reasonsOn(worst, inForce), plain(`${rule}, including ${environment}.`)];
}

export function plain(message: string): Reason {
  return { message, role: null, statement: null };
}

function reasonsOn(attempt: Attempt, inForce: readonly InForce[]): Reason[] {
  const granted = attempt.grantedBy(inForce.map(({ role }) => role));
  const reasons: Reason[] = [];
  for (const { grant, role } of inForce) {
    const { allows, statement } = attempt.outcome(role);
    if (allows !== granted || (!statement && grant.source !== 'BASE_ROLE')) continue;
    const says =
      allows === YES
        ? 'allows'
        : allows === MAYBE
          ? 'might allow'
          : statement?.source
            ? 'denies'
            : 'does not allow';
    const why =
      allows === MAYBE
        ? `: ${statement?.doubt ?? UNKNOWN_FACT}`
        : statement === VIEWS_AS_READER
          ? ' by its base permissions'
          : '';
    const message = `${nameOf(grant)} ${says} ${attempt.action}${where(attempt)}${why}.`;
    reasons.push({ message, role: grant, statement: statement?.source ?? null });
  }
  return reasons.length > 0 ? reasons : [plain(`No role allows ${attempt.action}${where(attempt)}.`)];
}

function nameOf({ key, source, team }: Grant): string {
  if (source === 'BASE_ROLE') return `The base role ${key}`;
  return team === null ? `The role ${key}` : `The role ${key} of the team ${team}`;
}

const described = new WeakMap<Attempt, string>();

function where(attempt: Attempt): string {
  return remember(described, attempt, () => {
    const steps = attempt.places.map(({ type, key = '*', tags, settled }) => {
      // Tags that were read say nothing new, but those that a search added narrow the answer.
      const added = settled || !tags?.length ? '' : `;${tags.join(',')}`;
      return type === 'acct' ? type : `${type}/${key}${added}`;
    });
    return ` on ${steps.join(':')}`;
  });
}
