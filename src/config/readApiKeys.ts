import { unquoted } from '../common/typedText.js';
import { PERMISSIONS } from '../graphql/Context.js';
import type { ApiKey } from '../http/Authenticator.js';
import type { Variables } from './Variables.js';

const NAME = 'ROLECALL_API_KEYS';
const MIN_SECRET_LENGTH = 24;

/** A secret may hold a semicolon, so one only ends a key where the next key plainly begins. So does a line break. */
const BEFORE_NEXT_KEY = /[;\s]+(?=["']?[\w.@-]{1,64}:\s*(?:read|write|approve)[a-z+ ]*:)/i;

export function keyEntries(variables: Variables): string[] {
  return variables.list(NAME).flatMap((item) => {
    const entries = item.split(BEFORE_NEXT_KEY);
    return entries.length === 1
      ? entries
      : entries.map((entry) => unquoted(entry.replace(/;$/, ''))).filter(Boolean);
  });
}

/** Two keys may share a name, which is how a secret is rotated without a gap. */
export function readApiKeys(variables: Variables): ApiKey[] {
  const keys: ApiKey[] = [];
  for (const [index, entry] of keyEntries(variables).entries()) {
    const key = readKey(entry, keys);
    // By position only: in a malformed entry, any part could be the secret.
    if (typeof key === 'string') variables.problem(NAME, `entry ${index + 1} ${key}`);
    else keys.push(key);
  }
  return keys;
}

/** The key, or what is wrong with it. */
function readKey(entry: string, earlier: readonly ApiKey[]): ApiKey | string {
  const [, name, rights, secret] = /^([^:]+):([^:]+):(.+)$/.exec(entry)?.map((part) => part.trim()) ?? [];
  if (!name || !rights || !secret) return 'must have the form name:read+write+approve:secret.';
  if (!/^[\w.@-]{1,64}$/.test(name)) return 'needs a name of up to 64 letters, digits and . _ - @.';
  const asked = rights.split('+').map((right) => right.trim().toUpperCase());
  const permissions = PERMISSIONS.filter((permission) => asked.includes(permission));
  if (permissions.length < new Set(asked).size) {
    return 'has an unknown permission. Join read, write and approve with +.';
  }
  if (secret.length < MIN_SECRET_LENGTH || !/^[!-~]+$/.test(secret)) {
    return `needs a secret of ${MIN_SECRET_LENGTH} or more characters, without spaces. \`openssl rand -hex 24\` makes one.`;
  }
  if (earlier.some((key) => key.secret === secret)) {
    return 'has the same secret as an earlier one. Give each key its own.';
  }
  return { name, permissions, secret };
}
