import { BASE_ROLES, type BaseRole } from '../../access/access.js';
import type { Match } from '../../access/matching.js';
import type { Member } from '../../access/member.js';
import type { Given, Maybe, Path, Problems } from '../../common/Problems.js';
import { hasPastedSymbol, isAddress, tidiedAddress, visible } from '../../common/typedText.js';
import { quoted } from '../../common/wording.js';
import { type Lookup, type MemberName, memberNames } from './Lookup.js';

export interface MatchInput {
  readonly query?: Maybe<string>;
  readonly roles?: Maybe<readonly BaseRole[]>;
  readonly customRoles?: Maybe<readonly string[]>;
  readonly effectiveRoles?: Maybe<readonly string[]>;
  readonly teamKey?: Maybe<string>;
  readonly lastSeen?: Maybe<{ never?: Maybe<boolean>; noData?: Maybe<boolean>; before?: Maybe<number> }>;
  readonly createdBefore?: Maybe<number>;
  readonly pendingInvite?: Maybe<boolean>;
  readonly lockedOut?: Maybe<boolean>;
  readonly memberIDs?: Maybe<readonly string[]>;
  readonly emails?: Maybe<readonly string[]>;
}

type Scope = { readonly lookup: Lookup; readonly problems: Problems };

export interface ReadMatch {
  readonly match: Match;
  readonly unknown: MemberName[];
  /** A condition names only a team or roles that do not exist. It is left out of `match`. */
  readonly hasVoidCondition: boolean;
}

const PART_OF_ADDRESS = /^(?!')[\p{L}\p{M}\p{N}_.+'-]*@[\p{L}\p{M}\p{N}_.-]*$/u;
const IN_SECONDS =
  'This date in January 1970 is what epoch seconds give when read as milliseconds. Multiply them by 1000. For the earliest time, give 1970-01-01.';

/** A match that chooses whom to change. A blank or unknown value would change whom it reaches, so it is a problem. */
export async function readMatch(input: MatchInput, path: Path, scope: Scope): Promise<ReadMatch> {
  const { lookup, problems } = scope;
  const at = (field: keyof MatchInput): Path => [...path, field];
  for (const fields of [['roles', 'customRoles'], ['effectiveRoles'], ['memberIDs', 'emails']] as const) {
    if (fields.some((field) => input[field]?.length)) continue;
    for (const field of fields.filter((name) => input[name])) {
      problems.invalid(at(field), `${field} is an empty list. Give at least one value, or leave it out.`);
    }
  }
  const query = problems.text(input.query, at('query'))?.value;
  const team = problems.text(input.teamKey, at('teamKey'));
  const lastSeen = readLastSeen(input.lastSeen, at('lastSeen'), problems);
  const createdBefore = problems.time(input.createdBefore, at('createdBefore'));
  const texts = (field: 'customRoles' | 'effectiveRoles' | 'memberIDs' | 'emails'): Given[] =>
    problems.texts(input[field], at(field));
  const roleNames = texts('customRoles');
  const names = memberNames(texts('memberIDs'), texts('emails'));

  const base = [...new Set(input.roles)];
  const custom = await lookup.roleKeys(roleNames);
  const inForce = await readRolesInForce(texts('effectiveRoles'), lookup);
  const teamKey = team && (await lookup.teamKey(team));
  const found = names.length > 0 ? await lookup.members(names) : [];
  const members = new Map<string, Member>(found.flatMap((member) => (member ? [[member.id, member]] : [])));
  const is = input.lockedOut ?? undefined;
  const match = {
    query,
    teamKey,
    ...lastSeen,
    createdBefore,
    pendingInvite: input.pendingInvite ?? undefined,
    lockedOut: is === undefined ? undefined : { is, ids: await lookup.lockedOutIds() },
    roles: base.length + custom.length > 0 ? { base, custom } : undefined,
    inForce,
    members: names.length > 0 ? members : undefined,
  };
  const hasVoidCondition = Boolean(team && !teamKey) || (roleNames.length > 0 && !match.roles);
  return { match, hasVoidCondition, unknown: names.filter((_name, index) => !found[index]) };
}

/** A match that chooses whom to spare. A name that has left may be skipped, but not one that could never be a member's. */
export async function readExclusion(input: MatchInput, path: Path, scope: Scope): Promise<Match> {
  const { lookup, problems } = scope;
  const { match, unknown } = await readMatch(input, path, scope);
  if (lookup.skipUnknownMembers) await refuseMistypedNames(unknown, scope);

  const { query, seenBefore, createdBefore } = match;
  const holdsMoreThanAnAddress = query?.includes('@') && !PART_OF_ADDRESS.test(visible(query));
  if (query && holdsMoreThanAnAddress && (await lookup.matching({ query })).length === 0) {
    const message = `${quoted(query)} is searched for as one piece of text, so it would spare nobody. List addresses in emails.`;
    problems.invalid([...path, 'query'], message);
  }
  if (isInSeconds(seenBefore)) problems.invalid([...path, 'lastSeen', 'before'], IN_SECONDS);
  if (isInSeconds(createdBefore)) problems.invalid([...path, 'createdBefore'], IN_SECONDS);
  return match;
}

/** The seconds of 2001 to 2049, taken for milliseconds. An early date that is sent on purpose is a rounder one. */
function isInSeconds(time = 0): boolean {
  return time >= 1e9 && time < 2.5e9;
}

async function refuseMistypedNames(unknown: MemberName[], { lookup, problems }: Scope): Promise<void> {
  // An address may begin with ' or -, so only the account can tell a slip from someone who has left.
  const untidy = unknown.filter(({ by, value }) => by === 'email' && tidiedAddress(value) !== value);
  const tidied = untidy.map(({ value }) => tidiedAddress(value)).filter(isAddress);
  const index = tidied.length > 0 ? await lookup.index([], tidied) : undefined;
  for (const { by, value, path } of unknown) {
    const meant = by === 'email' ? index?.withEmail(tidiedAddress(value))[0] : undefined;
    const isMalformed =
      by === 'email' ? !isAddress(value) || hasPastedSymbol(value) : !/^[\w-]+$/.test(value);
    const wanted = by === 'email' ? 'email address' : 'member ID';
    const message = meant
      ? `${quoted(value)} is no member's address, so it would spare nobody. Did you mean ${quoted(meant.email)}?`
      : `${quoted(value)} is not one ${wanted}, so it would spare nobody. Correct it, or leave it out.`;
    if (meant || isMalformed) problems.invalid(path, message);
  }
}

async function readRolesInForce(names: readonly Given[], lookup: Lookup): Promise<string[] | undefined> {
  if (names.length === 0) return undefined;
  const baseRole = ({ value }: Given): string | undefined =>
    [...BASE_ROLES, 'owner'].find((role) => role === visible(value).toLowerCase());
  const custom = await lookup.roleKeys(names.filter((name) => !baseRole(name)));
  return [...names.flatMap((name) => baseRole(name) ?? []), ...custom];
}

function readLastSeen(input: MatchInput['lastSeen'], path: Path, problems: Problems): Match {
  if (!input) return {};
  const { never, noData, before } = input;
  if ([never, noData, typeof before === 'number'].filter(Boolean).length !== 1) {
    problems.invalid(path, 'lastSeen takes exactly one of never: true, noData: true and before.');
    return {};
  }
  if (never || noData) return { unseen: never ? 'never' : 'noData' };
  return { seenBefore: problems.time(before, [...path, 'before']) };
}
