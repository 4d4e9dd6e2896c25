import { isDeepStrictEqual } from 'node:util';
import { z } from 'zod';
import { ApiError } from './ApiError.js';

const path = z.string().startsWith('/');

export const patchOperation = z.discriminatedUnion('op', [
  z.object({ op: z.literal('remove'), path }),
  z.object({
    op: z.enum(['add', 'replace', 'test']),
    path,
    value: z.unknown().refine((value) => value !== undefined, 'a value is required'),
  }),
]);

type Operation = z.infer<typeof patchOperation>;

/** Applies RFC 6902 add, replace, remove and test. The document is not modified. */
export function applyJsonPatch(document: unknown, operations: Operation[]): unknown {
  return operations.reduce((current, operation) => {
    const steps = operation.path.split('/').slice(1);
    return applyAt(
      current,
      steps.map((step) => step.replaceAll('~1', '/').replaceAll('~0', '~')),
      operation,
    );
  }, document);
}

function applyAt(node: unknown, [step, ...rest]: string[], operation: Operation): unknown {
  if (step === undefined) {
    if (operation.op === 'test' && !isDeepStrictEqual(node, operation.value)) {
      throw new ApiError(400, `The test of ${operation.path} failed`);
    }
    return 'value' in operation ? operation.value : undefined;
  }
  const missing = (): ApiError => new ApiError(400, `The path ${operation.path} does not exist`);
  const adds = rest.length === 0 && operation.op === 'add';
  const removes = rest.length === 0 && operation.op === 'remove';

  if (Array.isArray(node)) {
    const items: unknown[] = node;
    if (!/^(-|0|[1-9]\d*)$/.test(step)) throw missing();
    const at = step === '-' ? items.length : Number(step);
    if (at > items.length - (adds ? 0 : 1)) throw missing();
    return removes
      ? items.toSpliced(at, 1)
      : items.toSpliced(at, adds ? 0 : 1, applyAt(items[at], rest, operation));
  }

  if (typeof node !== 'object' || node === null) throw missing();
  // Through a Map, a step such as __proto__ is a key like any other.
  const fields = new Map<string, unknown>(Object.entries(node));
  if (!adds && !fields.has(step)) throw missing();
  if (removes) fields.delete(step);
  else fields.set(step, applyAt(fields.get(step), rest, operation));
  return Object.fromEntries(fields);
}
