// What a heading suggests about a column that is not imported.
import { looseKey } from './grid.js';

export type AccessColumn = 'role' | 'customRoles' | 'roleAttributes' | 'teams';

export const PAST = /\b(current|old|previous|former|before|was|existing)\b/;
/** The export's own column, which is there to be looked at. */
export const IN_FORCE = 'roles in force';

const WISH =
  /\b(new|proposed|requested|target|desired|wanted|recommended|suggested|approved|revised|updated|corrected|intended|planned|future|final|after|should|to be|(set|changed?|move|downgrade|upgrade) to)\b/g;
const ACCESS_WORD = /\b(roles?|access|permissions?|attributes?)\b/;
/** The words that leave a heading about LaunchDarkly's access, as "job" or "building" do not. */
const PLAIN =
  /\b(roles?|access|permissions?|attributes?|teams?|levels?|type|base|built in|custom|user|member|account|launch ?darkly|ld|keys?|names?|review|change|be|have|s)\b/g;
/** A job called Writer or a department called Support is no role. */
const DESCRIPTION =
  /\b(job|title|position|occupation|function|department|dept|division|unit|org|cost|group|status|notes?|comments?|remarks?|reason|justification|description|date)\b/;
/** "Role updated" may hold a date or a tick. */
const PROGRESS = /(ed|\?)$/;
const OTHER_PERSON =
  /\b(manager|supervisor|lead|reports|reviewer|approver|requester|requestor|owner|sponsor|delegate|contact|by|recovery|secondary|personal|alternate|alias)\b/;

/** A column that says what access a member is to have. */
export interface AccessHeading {
  /** Undefined where it could hold a base role or custom roles. */
  readonly column: Exclude<AccessColumn, 'role'> | undefined;
  /** "Proposed role" asks for a change, where "Access level" may only describe. */
  readonly isWish: boolean;
  /** Whatever stands under it is meant as access, even if it is misspelt. */
  readonly isCertain: boolean;
}

export function wordsOf(heading: string): string {
  return looseKey(heading.replaceAll(/(?<=[a-z])(?=[A-Z])|_/g, ' '));
}

export function accessHeading(words: string): AccessHeading | undefined {
  if (isHistory(words) || DESCRIPTION.test(words) || words.endsWith(' by')) return undefined;
  const isWish = words.search(WISH) !== -1;
  const isPlain = isPlainText(words);
  const at = words.search(ACCESS_WORD);
  // "New GitHub role" is another system's, and "Role after migration" is not.
  const namesAccess = at !== -1 && isPlainText(words.slice(0, at).trim().split(' ').at(-1) ?? '');
  if (isWish ? !isPlain && !namesAccess : !isPlain || at === -1) return undefined;
  const column = columnNamed(words);
  const namesPart = column !== undefined || /\broles?\b/.test(words);
  return { column, isWish, isCertain: isWish && isPlain && namesPart && !PROGRESS.test(words) };
}

export function isHistory(words: string): boolean {
  return words === IN_FORCE || PAST.test(words) || /\b(last|prior|original)\b(?! name)/.test(words);
}

/** Whether the column tells about the person, and asks for nothing. */
export function isDescription(words: string): boolean {
  return DESCRIPTION.test(words) || /^teams?$/.test(words);
}

export function isName(words: string): boolean {
  return /^((full|display|first|last|given|family|member|user|employee) ?)?name$/.test(words);
}

export function isOtherPerson(words: string): boolean {
  return OTHER_PERSON.test(words);
}

function isPlainText(words: string): boolean {
  return !/\p{L}{2}/u.test(words.replaceAll(WISH, '').replaceAll(PLAIN, ''));
}

function columnNamed(words: string): AccessHeading['column'] {
  if (/\battributes?\b/.test(words)) return 'roleAttributes';
  if (/\bteams?\b/.test(words)) return 'teams';
  return /\bcustom\b/.test(words) ? 'customRoles' : undefined;
}
