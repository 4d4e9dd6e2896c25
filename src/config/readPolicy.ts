import { readFileSync } from 'node:fs';
import { parse, YAMLError } from 'yaml';
import { z } from 'zod';
import type { Policy } from '../changes/policy.js';
import type { Variables } from './Variables.js';

const NAME = 'ROLECALL_POLICY';

const count = z.int().min(0);
const names = z.array(z.string().trim().min(1));

const policySchema = z.strictObject({
  protectedMembers: names.default([]),
  confirmAbove: count.default(10),
  minAdmins: count.default(2),
  adminCustomRoles: names.default([]),
  planTtlHours: z.number().positive().default(24),
});

export type PolicyFile = Policy;

export function readPolicy(variables: Variables): PolicyFile {
  const path = variables.text(NAME);
  const result = policySchema.safeParse((path && readDocument(path, variables)) ?? {});
  if (result.success) return result.data;
  for (const { path: key, message } of result.error.issues) {
    variables.problem(
      NAME,
      `(${path})${key.length > 0 ? ` at ${key.join('.')}` : ''}: ${message}. docs/configuration.md lists the keys.`,
    );
  }
  return policySchema.parse({});
}

/** YAML takes JSON as it is. */
function readDocument(path: string, variables: Variables): unknown {
  try {
    return parse(readFileSync(path, 'utf8'), { logLevel: 'error' });
  } catch (error) {
    if (error instanceof YAMLError) {
      return variables.problem(
        NAME,
        `(${path}) is not valid YAML or JSON: ${error.message.split(':\n')[0]}.`,
      );
    }
    const cause = error instanceof Error ? error.message : String(error);
    return variables.problem(
      NAME,
      `names a file that cannot be read (${cause}). Set it to the path of a YAML or JSON file.`,
    );
  }
}
