import type { Edit } from '../../access/edit.js';
import { conditionsOf, type Match } from '../../access/matching.js';
import type { Member } from '../../access/member.js';
import { inSlices } from '../../common/inSlices.js';
import type { Maybe, Problems } from '../../common/Problems.js';
import { replaceAllInstruction } from '../../launchdarkly/replaceAllInstruction.js';
import { type MatchInput, readExclusion, readMatch } from '../input/readMatch.js';
import { codeOf } from '../model/entryState.js';
import { countListed } from './namedPlanner.js';
import type { Plan, ReplaceAll } from './Plan.js';
import type { Planner } from './Planner.js';
import { readRequestedEdit, type RequestedEdit } from './requestedEdit.js';

export interface FilterInput {
  readonly everyone: boolean;
  readonly include?: Maybe<MatchInput>;
  readonly exclude?: Maybe<MatchInput>;
}

/** The same edit for everyone, or for those who meet all of `include`, but not for those who meet any of `exclude`. */
export function filterPlanner(kind: string, filter: FilterInput, requested: RequestedEdit): Planner {
  return {
    kind,
    input: [filter, requested],
    listed: Math.max(countListed(filter.include), countListed(filter.exclude)),
    async fill(planning) {
      const { services, lookup, problems, plan } = planning;
      checkShape(filter, problems);
      const edit = await readRequestedEdit(requested, planning);
      // Read first: the members named in `exclude` are then only asked for directly if it lacks them.
      const account = filter.everyone && !problems.any ? await lookup.everyone() : undefined;
      const everyone = account && [...account.byId.values()];
      const include = await readMatch(filter.include ?? {}, ['filter', 'include'], planning);
      const exclude = await readExclusion(filter.exclude ?? {}, ['filter', 'exclude'], planning);
      if (problems.any) return;

      const candidates = everyone ?? (await lookup.matching(include.match));
      const unseen = exclude.unseen ? await lookup.matching({ unseen: exclude.unseen }) : [];
      const unseenIds = new Set(unseen.map(({ id }) => id));
      const conditions = conditionsOf(exclude);
      const excluded: Member[] = [];
      plan.namesMembers = include.match.members !== undefined || include.match.lockedOut?.is === true;
      await inSlices(candidates, (member) => {
        if (unseenIds.has(member.id) || conditions.some((holds) => holds(member))) excluded.push(member);
        else plan.add(member, edit);
      });
      const { seenBefore = Infinity } = include.match;
      plan.details.newMembers = plan.members.flatMap(({ createdAt }, at) =>
        (createdAt ?? 0) >= seenBefore ? at : [],
      );
      plan.details.byFilter = true;
      for (const name of include.unknown) plan.addMissing(name);
      if (everyone && (requested.action === 'replaceRole' || requested.action === 'replaceCustomRoles')) {
        const known = [...everyone, ...(await services.protectedMembers.listed(services.launchDarkly))];
        plan.replaceAll = () => replaceAllOf(plan, known, { edit, exclude, excluded, unseenIds });
      }
    },
  };
}

function checkShape({ everyone, include }: FilterInput, problems: Problems): void {
  if (everyone && include) {
    problems.invalid(['filter'], 'Give everyone: true or include, not both.');
  } else if (!everyone && !include) {
    problems.invalid(['filter'], 'Say whom to change: give include, or everyone: true.');
  } else if (include && Object.values(include).every((value) => value === null || value === undefined)) {
    const message = 'include has no condition. Add one, or use everyone: true instead.';
    problems.invalid(['filter', 'include'], message);
  }
}

function replaceAllOf(
  plan: Plan,
  everyone: readonly Member[],
  selection: { edit: Edit; exclude: Match; excluded: readonly Member[]; unseenIds: ReadonlySet<string> },
): ReplaceAll | undefined {
  const lockedOut = plan.entries.flatMap(({ position, state }) =>
    codeOf(state) === 'LOCKED_OUT' ? (plan.members[position] ?? []) : [],
  );
  const protectedMembers = [...everyone.filter((member) => plan.protection(member) !== null), ...lockedOut];
  const protectedIds = protectedMembers.map(({ id }) => id);
  const instruction = replaceAllInstruction({ ...selection, protectedIds });
  if (!instruction) return undefined;
  const spared = new Map([...selection.excluded, ...protectedMembers].map(({ id, access }) => [id, access]));
  return { instruction, spared };
}
