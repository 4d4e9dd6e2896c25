import { z } from 'zod';
import { ApiError } from './ApiError.js';
import type { RecordedRequest } from './readRequest.js';
import { validated } from './validated.js';

/** Gives a function that reads a request's instructions, or refuses it with a 400. */
export function semanticPatchReader<T>(instruction: z.ZodType<T>): (request: RecordedRequest) => T[] {
  const patch = z.object({ comment: z.string().nullish(), instructions: z.array(instruction).min(1) });
  return ({ headers, body }) => {
    if (!/;\s*domain-model=launchdarkly\.semanticpatch\s*(;|$)/.test(headers['content-type'] ?? '')) {
      throw new ApiError(400, 'This route needs domain-model=launchdarkly.semanticpatch in its Content-Type');
    }
    return validated(patch, body, 'semantic patch').instructions;
  };
}
