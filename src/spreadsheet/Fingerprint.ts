import { hash } from 'node:crypto';
import { type Access, type OwnPart, OWN_PARTS, sortedSet } from '../access/access.js';

const WIDTH = 5;

/**
 * A member's access at the time of an export. Each part is hashed by itself, so that an edit can be told from
 * a blank cell or a deleted column. Exports outlive releases: a new format needs a new prefix.
 */
export class Fingerprint {
  private constructor(readonly text: string) {}

  /** The prefix also keeps a spreadsheet from reading it as a number. */
  static of(memberId: string, access: Access): Fingerprint {
    return new Fingerprint(
      `fp${digest(memberId)}${OWN_PARTS.map((part) => partDigest(access, part)).join('')}`,
    );
  }

  static parse(cell: string): Fingerprint | undefined {
    return /^fp[\da-z]{20}$/i.test(cell) ? new Fingerprint(cell.toLowerCase()) : undefined;
  }

  isOf(memberId: string): boolean {
    return this.#segment(0) === digest(memberId);
  }

  /** Whether every part that is given is as it was exported. */
  matches(access: Partial<Access>): boolean {
    return OWN_PARTS.every(
      (part, index) => access[part] === undefined || this.#segment(index + 1) === partDigest(access, part),
    );
  }

  #segment(index: number): string {
    return this.text.slice(2 + index * WIDTH, 2 + (index + 1) * WIDTH);
  }
}

function partDigest(
  { role = '', customRoles = [], roleAttributes = [] }: Partial<Access>,
  part: OwnPart,
): string {
  switch (part) {
    case 'role':
      return digest(role.toLowerCase());
    case 'customRoles':
      return digest(JSON.stringify(sortedSet(customRoles.map((key) => key.toLowerCase()))));
    case 'roleAttributes':
      return digest(JSON.stringify(roleAttributes.map(({ key, values }) => [key, values])));
  }
}

function digest(text: string): string {
  return (Number.parseInt(hash('sha256', text).slice(0, 12), 16) % 36 ** WIDTH)
    .toString(36)
    .padStart(WIDTH, '0');
}
