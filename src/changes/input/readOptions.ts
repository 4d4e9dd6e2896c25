import { type Maybe, type Path, type Problems, unlessBlank } from '../../common/Problems.js';

export type OptionsInput = Partial<Omit<Options, 'onlyReduce'>> & { readonly onlyReduce?: boolean };

export interface Options {
  readonly comment: string | null;
  readonly dryRun: boolean;
  readonly expectedCount: number | null;
  readonly skipUnknownMembers: boolean;
  readonly idempotencyKey: string | null;
  readonly waitSeconds: number;
  readonly revertAt: number | null;
  readonly durationMinutes: number | null;
  readonly onlyReduce: true | null;
}

/** Under the 10 s after which portals commonly time out. */
export const DEFAULT_WAIT_SECONDS = 8;

export function readOptions(input: Maybe<OptionsInput>, problems: Problems): Options {
  const options: Options = {
    comment: readComment(input?.comment, ['options', 'comment'], problems),
    dryRun: input?.dryRun ?? false,
    expectedCount: input?.expectedCount ?? null,
    skipUnknownMembers: input?.skipUnknownMembers ?? false,
    idempotencyKey: boundedText(input?.idempotencyKey, 255, ['options', 'idempotencyKey'], problems),
    waitSeconds: input?.waitSeconds ?? DEFAULT_WAIT_SECONDS,
    revertAt: problems.time(input?.revertAt, ['options', 'revertAt']) ?? null,
    durationMinutes: input?.durationMinutes ?? null,
    onlyReduce: input?.onlyReduce === true || null,
  };
  problems.integer(options.durationMinutes ?? 1, ['options', 'durationMinutes'], 1);
  if (options.durationMinutes !== null && options.revertAt !== null) {
    problems.invalid(['options', 'durationMinutes'], 'Give durationMinutes or revertAt, not both.');
  }
  problems.integer(options.expectedCount ?? 0, ['options', 'expectedCount'], 0);
  checkWait(options.waitSeconds, ['options', 'waitSeconds'], problems);
  return options;
}

export function checkWait(seconds: number, path: Path, problems: Problems): void {
  problems.integer(seconds, path, 0, 60);
}

export function readComment(comment: Maybe<string>, path: Path, problems: Problems): string | null {
  return boundedText(comment, 4000, path, problems);
}

function boundedText(input: Maybe<string>, max: number, path: Path, problems: Problems): string | null {
  const text = unlessBlank(input) ?? null;
  if (text === null || text.length <= max) return text;
  problems.invalid(path, `${path.at(-1)} may have ${max} characters, but has ${text.length}.`);
  return null;
}
