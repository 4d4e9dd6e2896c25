import type { z } from 'zod';
import { ApiError } from './ApiError.js';

/** The parsed value, or a 400 that names the first thing wrong with it. */
export function validated<T>(schema: z.ZodType<T>, value: unknown, subject: string): T {
  const result = schema.safeParse(value);
  if (result.success) return result.data;
  const issue = result.error.issues[0];
  const where = issue?.path.length ? ` at ${issue.path.map(String).join('.')}` : '';
  throw new ApiError(400, `Invalid ${subject}${where}: ${issue?.message}`);
}
