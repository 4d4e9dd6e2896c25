/** The guards that every change has to pass. */
export interface Policy {
  /** Emails or IDs of members who are never changed. */
  readonly protectedMembers: readonly string[];
  readonly confirmAbove: number;
  readonly minAdmins: number;
  readonly adminCustomRoles: readonly string[];
  readonly planTtlHours: number;
}
