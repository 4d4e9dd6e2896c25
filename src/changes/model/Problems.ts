import { closest, distance } from 'fastest-levenshtein';
import { visible } from '../../common/typedText.js';
import type { UserError, UserErrorCode } from './change.js';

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

export function changeNotFound(id: string): UserError {
  return userError('CHANGE_NOT_FOUND', ['id'], `There is no change with the ID ${quoted(id)}.`);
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

export function quoted(text: string): string {
  return JSON.stringify(text.length > 100 ? `${text.slice(0, 100)}…` : text);
}

/** A sentence that names the near match, with a leading space, or nothing. */
export function suggestion(typed: string, keys: readonly string[]): string {
  if (keys.length === 0 || typed.length > 100) return '';
  const nearest = closest(typed.toLowerCase(), keys);
  const isNear = distance(typed.toLowerCase(), nearest.toLowerCase()) <= Math.max(2, typed.length / 3);
  return isNear ? ` Did you mean ${quoted(nearest)}?` : '';
}

const counts = new Intl.NumberFormat('en');

export function memberCountText(count: number): string {
  return `${counts.format(count)} ${count === 1 ? 'member' : 'members'}`;
}

const NAMES_SHOWN = 5;

/** The first few, and how many more. */
export function listed(names: readonly string[]): string {
  const rest = names.length - NAMES_SHOWN;
  return `${names.slice(0, NAMES_SHOWN).join(', ')}${rest > 0 ? ` and ${rest} more` : ''}`;
}
