import type { Match } from '../../access/matching.js';
import { Lookup, type Sources } from '../../changes/input/Lookup.js';
import { type MatchInput, type ReadMatch, readMatch } from '../../changes/input/readMatch.js';
import { type Maybe, Problems, unlessBlank, unlessBlankTime } from '../../common/Problems.js';
import { ALL_EXPANSIONS, bothOf, type Expansions } from '../../launchdarkly/expansions.js';

/** The matches of a search. A name that fits nothing finds nobody, and leaves nobody out. */
export async function readSearch(
  input: { readonly match: Maybe<MatchInput>; readonly exclude: Maybe<MatchInput> },
  { launchDarkly, store, clock }: Sources,
  problems: Problems,
  shown: Expansions = ALL_EXPANSIONS,
): Promise<{ match: Match; exclude: Match }> {
  // Members who are named outright are tested and shown as they are read here.
  const both = [input.match, input.exclude];
  const testsRoles = both.some((each) => each?.roles ?? each?.customRoles ?? each?.effectiveRoles);
  const members = launchDarkly.members.expanding(bothOf(shown, testsRoles ? ['customRoles'] : []));
  const lookup = new Lookup(new Problems(), { launchDarkly, store, clock, members });
  const read = (argument: keyof typeof input): Promise<ReadMatch> =>
    readMatch(withoutBlanks(input[argument] ?? {}), [argument], { lookup, problems });
  const { match, hasVoidCondition } = await read('match');
  const { match: exclude } = await read('exclude');
  return { match: hasVoidCondition ? { ...match, members: new Map() } : match, exclude };
}

/** Forms send blanks for fields left empty. */
function withoutBlanks(input: MatchInput): MatchInput {
  const filled = (values: Maybe<readonly string[]>): string[] | undefined => {
    const texts = values?.filter(unlessBlank);
    return texts?.length ? texts : undefined;
  };
  const { never, noData, before } = input.lastSeen ?? {};
  const since = unlessBlankTime(before);
  const isEmptyDateField = before !== undefined && since === undefined && !never && !noData;
  return {
    ...input,
    query: unlessBlank(input.query),
    teamKey: unlessBlank(input.teamKey),
    roles: input.roles?.length ? input.roles : undefined,
    customRoles: filled(input.customRoles),
    effectiveRoles: filled(input.effectiveRoles),
    memberIDs: filled(input.memberIDs),
    emails: filled(input.emails),
    createdBefore: unlessBlankTime(input.createdBefore),
    lastSeen: input.lastSeen && !isEmptyDateField ? { never, noData, before: since } : undefined,
  };
}
