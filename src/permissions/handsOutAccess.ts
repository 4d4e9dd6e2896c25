import { HANDING_OUT } from './actions.js';
import { withinBudget } from './budget.js';
import type { RolePolicy } from './Holder.js';
import { OWNER } from './impliedRoles.js';
import { readPolicy } from './readPolicy.js';
import { Region } from './Region.js';
import { remember } from '../common/remember.js';
import { Search } from './Search.js';

/** Whoever sets up the identity provider can have it send any role. */
const SETTING_UP_SIGN_IN = ['createSamlConfig', 'updateSaml*', 'createScimConfig', 'updateScim*'];
const REGIONS = [
  ...HANDING_OUT.map(({ kind, action }) => Region.ofKind(kind, action)),
  ...SETTING_UP_SIGN_IN.map((action) => Region.ofKind('acct', action)),
];
const answers = new WeakMap<RolePolicy, boolean>();

/** Whether the role can, or with the right attributes could, give anyone access. In doubt, it can. */
export function handsOutAccess(policy: RolePolicy): boolean {
  return remember(answers, policy, () => withinBudget(() => mayHandOut(policy)) ?? true);
}

function mayHandOut(policy: RolePolicy): boolean {
  const role = readPolicy(policy).anyones;
  // Another role could supply the viewing of a team, so the search takes that as given.
  const search = new Search([role, OWNER]);
  const allows = role.statements.filter(({ effect }) => effect === 'allow');
  const found = REGIONS.some((region) =>
    allows.some((each) => search.find(role, region.within(each)).length > 0),
  );
  return found || !search.complete;
}
