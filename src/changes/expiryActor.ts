/** Makes the reverts that end temporary access. No key or person can have this name. */
export const EXPIRY_ACTOR = 'rolecall:expiry';

export function isExpiry({ actor }: { readonly actor: string }): boolean {
  return actor === EXPIRY_ACTOR;
}
