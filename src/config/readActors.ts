import type { ActorLimits } from '../changes/model/policy.js';
import { addressIn, isAddress } from '../common/typedText.js';
import { quoted, suggestion } from '../common/wording.js';
import type { SignInPolicy } from '../http/signIn/SignInRules.js';

export interface Actors {
  /** Under the names by which the guards look them up. */
  readonly actors: Map<string, ActorLimits>;
  /** The entries that limit nobody, or may not. */
  readonly doubts: string[];
}

/** An actor with no entry is not limited, so each entry is filed under every name that it can mean. */
export function readActors(
  written: ReadonlyMap<string, ActorLimits>,
  signIn: SignInPolicy,
  peopleSignIn: boolean,
): Actors {
  // A name that needs no interpreting comes first, so that another spelling never takes its place.
  const exact = [...written].filter(([name]) => tidied(name) === name);
  const actors = new Map(exact);
  const doubts: string[] = [];
  for (const [spelling, limits] of new Map([...exact, ...written])) {
    const name = tidied(spelling);
    // A group's own name may begin with `group:`, as Backstage's do.
    const isGroupName = signIn.groups.has(name) || (name.startsWith('group:') && !name.includes(':group:'));
    const meanings = isGroupName && !name.startsWith('key:') ? [name, `group:${name}`] : [name];
    const isOverruled = meanings.some((meaning) => (actors.get(meaning) ?? limits) !== limits);
    for (const meaning of meanings) if (!actors.has(meaning)) actors.set(meaning, limits);
    const doubt = isOverruled
      ? 'which another entry names too, in another spelling. Keep one of the two.'
      : whyNobody(name, signIn, peopleSignIn);
    if (doubt) doubts.push(`The policy's actors lists ${quoted(spelling)}, ${doubt}`);
  }
  return { actors, doubts };
}

function tidied(name: string): string {
  const [, kind, rest] = /^(group|key)\s*:\s*(.*)$/.exec(name) ?? [];
  if (kind) return `${kind}:${rest}`;
  return name.includes('@') ? addressIn(name) : name;
}

function whyNobody(name: string, signIn: SignInPolicy, peopleSignIn: boolean): string | undefined {
  const { groups, actorClaim } = signIn;
  // A key that does not exist stops the start, and is found where the keys are read.
  if (name.startsWith('key:')) return undefined;
  if (name.startsWith('rolecall:')) return 'which can match nobody: that name is reserved.';
  if (!peopleSignIn) {
    return 'which can match nobody: ROLECALL_JWKS_URL is not set, nor is ROLECALL_OIDC_ISSUER, so only API keys call. Their names are key:<name>.';
  }
  const group = name.replace(/^group:/, '');
  if (groups.has(name) || groups.has(group)) return undefined;
  const hint = suggestion(group, [...groups.keys()]);
  if (group !== name) {
    return `which is not a group in signIn.groups, and so may limit nobody.${hint} List a group that only has limits there, with [].`;
  }
  return actorClaim === 'email' && !isAddress(name)
    ? `which can match nobody: it is not an email, a group in signIn.groups or key:<name>.${hint}`
    : undefined;
}
