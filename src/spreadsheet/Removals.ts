import { BASE_ROLES } from '../access/access.js';
import { applyEdit, type Edit } from '../access/edit.js';
import { among } from '../access/lists.js';
import type { Member } from '../access/member.js';
import type { Warning } from '../changes/model/change.js';
import type { LockOuts } from '../changes/model/lockOuts.js';
import type { RolePolicies } from '../changes/model/Meaning.js';
import { remember } from '../common/remember.js';
import { memberCountText } from '../common/wording.js';
import { gainBetween } from '../permissions/compare.js';

/** Keeps a removal from giving access: custom roles mask the base role, so taking the last one puts that in force. */
export class Removals {
  readonly #ceilings = new Map<string, string>();
  #lowered = 0;

  constructor(
    private readonly policies: RolePolicies,
    private readonly lockOuts: LockOuts,
    /** A base role up to this one may be unmasked, whatever the custom roles allowed. */
    private readonly harmless: 'no_access' | 'reader',
  ) {}

  /**
   * The edit, with No access in place of a base role that it would unmask and that gives more than the roles removed.
   * `revoked` are base roles that the member is not to have, now or when a timer ends.
   */
  withoutGain(member: Member, edit: Edit, removed: readonly string[], revoked: readonly string[] = []): Edit {
    const { access } = member;
    if (removed.length + revoked.length === 0) return edit;
    const held = among(removed, access.customRoles);
    const unmaskAtMost =
      removed.length > 0 ? this.#ceiling(member, held.length > 0 ? held : removed) : undefined;
    const fallback: Edit = {
      ...edit,
      role: { to: 'no_access', how: 'fallback', insteadOf: revoked, unmaskAtMost },
    };
    if (applyEdit(fallback, access).role === access.role) return fallback;
    if (!revoked.includes(access.role)) this.#lowered += 1;
    // Without a condition, so that no timer's end raises the role again.
    return { ...edit, role: { to: 'no_access', how: 'set' } };
  }

  get warnings(): Warning[] {
    if (this.#lowered === 0) return [];
    const message = `The last custom role of ${memberCountText(this.#lowered)} masked a base role that may give more, so they get No access in its place.`;
    return [{ code: 'BASE_ROLE_REMOVED', memberCount: this.#lowered, message }];
  }

  /** The highest base role that is known to allow nothing beyond these roles. Any would go against a lock-out. */
  #ceiling({ id, access: { roleAttributes: attributes } }: Member, keys: readonly string[]): string {
    if (this.lockOuts.has(id)) return 'no_access';
    return remember(this.#ceilings, JSON.stringify([keys, attributes]), () => {
      const roles = keys.map((key) => ({ key, policy: this.policies.get(key) }));
      const before = { baseRole: null, roles, attributes, teams: [] };
      const isWithin = (baseRole: string): boolean =>
        baseRole === this.harmless ||
        gainBetween(before, { ...before, baseRole, roles: [] }, 0).answer === 'NO';
      // No custom role makes up for being an admin, whom the guards and the account's own settings single out.
      return BASE_ROLES.findLast((role) => role !== 'admin' && isWithin(role)) ?? 'no_access';
    });
  }
}
