import { visible } from './typedText.js';

export type UserErrorCode =
  | 'INVALID_INPUT'
  | 'MEMBER_NOT_FOUND'
  | 'CUSTOM_ROLE_NOT_FOUND'
  | 'TEAM_NOT_FOUND'
  | 'CHANGE_NOT_FOUND'
  | 'INVALID_STATE'
  | 'COUNT_MISMATCH'
  | 'CONFIRMATION_REQUIRED'
  | 'TOO_FEW_ADMINS'
  | 'PLAN_EXPIRED'
  | 'IDEMPOTENCY_KEY_REUSED'
  | 'LIMIT_EXCEEDED'
  | 'NOT_ALLOWED';

export interface UserError {
  readonly code: UserErrorCode;
  readonly message: string;
  readonly path: readonly string[];
}

export type Path = readonly (string | number)[];
export type Maybe<Value> = Value | null | undefined;

/** A value from the caller, with the argument that it came from. */
export interface Given {
  readonly value: string;
  readonly path: Path;
}

const NO_TIME = 'Give a date (2026-01-31), a time with a zone (2026-01-31T09:30Z), or epoch milliseconds.';
const NO_MILLISECONDS =
  'This number is no plausible time in epoch milliseconds, which have 13 digits. If it is in seconds, multiply it by 1000. For a date or a number of days, give a date such as 2026-01-31.';

/** Gathers what is wrong with a request, so that the caller hears every cause at once. */
export class Problems {
  readonly errors: UserError[] = [];

  get any(): boolean {
    return this.errors.length > 0;
  }

  add(code: UserErrorCode, path: Path, message: string): void {
    this.errors.push(userError(code, path, message));
  }

  invalid(path: Path, message: string): void {
    this.add('INVALID_INPUT', path, message);
  }

  /** The trimmed values. A blank one is a problem. */
  texts(values: Maybe<readonly string[]>, path: Path): Given[] {
    return values?.flatMap((value, index) => this.text(value, path.concat(index)) ?? []) ?? [];
  }

  text(text: Maybe<string>, path: Path): Given | undefined {
    const value = text && visible(text) && text.trim();
    if (value === '') this.invalid(path, 'This value is blank. Give a value, or leave it out.');
    return value ? { value, path } : undefined;
  }

  /** The DateTime scalar hands over a number that is not finite for a bad date, so that it is reported here with its path. */
  time(time: Maybe<number>, path: Path): number | undefined {
    if (Number.isFinite(time ?? 0)) return time ?? undefined;
    this.invalid(path, time === IMPLAUSIBLE_TIME ? NO_MILLISECONDS : NO_TIME);
    return undefined;
  }

  integer(value: number, path: Path, min: number, max = Infinity): void {
    if (value >= min && value <= max) return;
    const range = max === Infinity ? `${min} or more` : `from ${min} to ${max}`;
    this.invalid(path, `${path.at(-1)} must be ${range}, but is ${value}.`);
  }
}

export function userError(code: UserErrorCode, path: Path, message: string): UserError {
  return { code, message, path: path.map(String) };
}

export function unlessBlank(text: Maybe<string>): string | undefined {
  return text?.trim() || undefined;
}

/** What the DateTime scalar makes of blank text. A search takes it for unset; anywhere else it is a bad date. */
export const BLANK_TIME = -Infinity;

/** What the DateTime scalar makes of a number that was hardly meant as milliseconds. */
export const IMPLAUSIBLE_TIME = Infinity;

export function unlessBlankTime(time: Maybe<number>): number | undefined {
  return time === BLANK_TIME ? undefined : (time ?? undefined);
}
