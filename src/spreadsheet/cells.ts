// How access is written in a cell, and read back. Whatever the plain form could not carry unharmed is written as JSON.
import { z } from 'zod';
import { BASE_ROLES, normalAttributes, type RoleAttribute } from '../access/access.js';
import { unquoted } from '../common/typedText.js';
import { looseKey } from './grid.js';

const NONE = 'none';

/** "No access" and NO_ACCESS are no_access, and so is `none`. Text that names no base role comes back as it is. */
export function parseRole(cell: string): string {
  const letters = looseKey(cell).replaceAll(/[\s_-]/g, '');
  if (letters === NONE) return 'no_access';
  return [...BASE_ROLES, 'owner'].find((role) => role.replace('_', '') === letters) ?? cell;
}

/** `none` is left out, since it could be said of anything. */
export function isBaseRole(cell: string): boolean {
  return /^(reader|writer|admin|no[\s_-]?access)$/i.test(cell);
}

export function isNone(cell: string): boolean {
  return cell.toLowerCase() === NONE;
}

export function isMemberId(cell: string): boolean {
  return /^[\da-f]{24}$/i.test(cell);
}

/** The whole cell is an ID, an address or `Name <address>`, and not a sentence that mentions one. */
export function namesMember(cell: string): boolean {
  return isMemberId(cell) || /^(?:[^\s@<]+@[^\s@]+|[^<]*<[^\s@<>]+@[^\s@<>]+>)$/.test(cell);
}

export function addressesIn(cell: string): Set<string> {
  const words = cell.toLowerCase().split(/mailto:|[\s<>()[\],;|/"]/);
  return new Set(words.filter((word) => word.indexOf('@') > 0).map((word) => word.replaceAll(/^'|'$/g, '')));
}

export function formatCustomRoles(keys: readonly string[]): string {
  if (keys.length === 0) return NONE;
  // A spreadsheet would turn a key such as 1e5 or true into a number or a truth value.
  const isPlain = (key: string): boolean => /^[a-z][\w.-]*$/i.test(key) && !/^(none|true|false)$/i.test(key);
  return keys.every(isPlain) ? keys.join('; ') : asciiJson(keys);
}

export function formatTeams(keys: readonly string[]): string {
  return keys.every((key) => /^[\w.-]+$/.test(key) && looseKey(key) !== NONE)
    ? keys.join('; ')
    : asciiJson(keys);
}

/** The keys or names of the roles or teams in the cell. `isName` says which texts are whole names, since a name can hold a separator. */
export function parseNames(cell: string, isName: (text: string) => boolean): string[] {
  if (looseKey(cell) === NONE) return [];
  const listed = z.array(z.string()).safeParse(cell.startsWith('[') && parseJson(cell));
  if (listed.success) return listed.data;
  const split = (text: string, separator: RegExp): string[] =>
    isName(text)
      ? [text]
      : text
          .split(separator)
          .map((piece) => piece.trim())
          .filter(Boolean);
  const names = split(cell, /[;|\r\n]/).flatMap((piece) => split(piece, /,/));
  // Separators alone name nothing, and must not be taken for `none`.
  return names.length > 0 ? names : [cell];
}

export function formatAttributes(attributes: readonly RoleAttribute[]): string {
  if (attributes.length === 0) return NONE;
  const isPlain = (text: string): boolean => /^[\w.*@/:-]+$/.test(text);
  return attributes.every(({ key, values }) => isPlain(key) && values.every(isPlain))
    ? attributes.map(({ key, values }) => `${key}=${values.join(',')}`).join('; ')
    : asciiJson(Object.fromEntries(attributes.map(({ key, values }) => [key, values])));
}

const attributeEntries = z.array(
  z.tuple([z.string(), z.union([z.array(z.string()), z.string().transform((text) => [text])])]),
);

/** Undefined if the cell is in neither form, or gives a key twice. */
export function parseAttributes(cell: string): RoleAttribute[] | undefined {
  if (looseKey(cell) === NONE) return [];
  const entries = cell.startsWith('{')
    ? attributeEntries.safeParse(jsonEntries(cell)).data
    : plainEntries(cell);
  if (!entries || new Set(entries.map(([key]) => key)).size < entries.length) return undefined;
  return normalAttributes(entries.map(([key, values]) => ({ key, values })));
}

const BRACKETED = /^(?:\[([^[\]]*)\]|\(([^()]*)\)|\{([^{}]*)\})$/;
/** What is left where quotes hold a separator, or a bracket lacks its partner. */
const HALF_WRAPPED = /^["'“‘[{]|["”]$|^[^[]*\]$/;

function plainEntries(cell: string): [string, string[]][] | undefined {
  const entries: [string, string[]][] = [];
  for (const pair of cell.split(/[;\r\n]/).filter((text) => text.trim())) {
    const [key, list, ...extra] = pair.split('=').map((text) => text.trim());
    const values = (list ?? '')
      .replace(BRACKETED, '$1$2$3')
      .split(/[,|]/)
      .map((value) => unquoted(value.trim()))
      .filter(Boolean);
    const name = unquoted(key ?? '');
    if (!name || values.length === 0 || extra.length > 0) return undefined;
    if ([name, ...values].some((text) => HALF_WRAPPED.test(text))) return undefined;
    entries.push([name, values]);
  }
  return entries.length > 0 ? entries : undefined;
}

function jsonEntries(cell: string): unknown {
  const json = parseJson(cell);
  return json instanceof Object && Object.entries(json);
}

function parseJson(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return undefined;
  }
}

/** ASCII survives being saved in any encoding, and the cleaning of odd spaces. */
function asciiJson(value: unknown): string {
  return JSON.stringify(value).replaceAll(
    /[^ -~]/g,
    (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, '0')}`,
  );
}
