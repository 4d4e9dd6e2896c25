import { type BaseRole, type RoleAttribute, sortedSet } from '../../access/access.js';
import type { Member } from '../../access/member.js';
import { readAttributes } from '../input/readAttributes.js';
import type { Target } from './Plan.js';
import type { Planning } from './Planner.js';

/** The access that a mutation asks for, as its arguments give it. */
export type Wish =
  | { readonly action: 'replaceRole'; readonly role: BaseRole }
  | { readonly action: 'replaceCustomRoles' | 'add' | 'remove'; readonly customRoles: readonly string[] }
  | { readonly action: 'replaceAttributes'; readonly roleAttributes: readonly RoleAttribute[] };

export async function readWish(
  wish: Wish,
  { lookup, problems, plan }: Planning,
): Promise<(member: Member) => Target> {
  switch (wish.action) {
    case 'replaceRole':
      return always({ role: wish.role, customRoles: [] });
    case 'replaceCustomRoles':
      return always({
        customRoles: await lookup.roleKeys(problems.texts(wish.customRoles, ['customRoles'])),
      });
    case 'add':
    case 'remove': {
      if (wish.customRoles.length === 0) {
        problems.invalid(['customRoles'], `Give at least one role to ${wish.action}.`);
      }
      const keys = await lookup.roleKeys(problems.texts(wish.customRoles, ['customRoles']));
      plan.relative = true;
      return ({ access: { customRoles: held } }) => ({
        customRoles:
          wish.action === 'add' ? sortedSet([...held, ...keys]) : held.filter((key) => !keys.includes(key)),
      });
    }
    case 'replaceAttributes':
      return always({ roleAttributes: readAttributes(wish.roleAttributes, ['roleAttributes'], problems) });
  }
}

function always(target: Target): () => Target {
  return () => target;
}
