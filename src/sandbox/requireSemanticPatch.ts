import { ApiError } from './ApiError.js';
import type { RecordedRequest } from './readRequest.js';

export function requireSemanticPatch(request: RecordedRequest): void {
  if (!/;\s*domain-model=launchdarkly\.semanticpatch\s*(;|$)/.test(request.headers['content-type'] ?? '')) {
    throw new ApiError(400, 'This route needs domain-model=launchdarkly.semanticpatch in its Content-Type');
  }
}
