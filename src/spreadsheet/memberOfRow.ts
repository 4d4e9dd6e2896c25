import type { Member } from '../access/member.js';
import { ambiguousEmail, type Lookup, type MemberName } from '../changes/input/Lookup.js';
import { inSlices } from '../common/inSlices.js';
import { quoted } from '../common/wording.js';
import type { MemberIndex } from '../launchdarkly/MemberIndex.js';
import type { Report } from './Findings.js';
import type { SheetRow } from './sheetRow.js';

type Named = Pick<SheetRow, 'id' | 'email'>;

export async function lookUpMembers(lookup: Lookup, rows: readonly Named[]): Promise<MemberIndex> {
  const [ids, emails] = [new Set<string>(), new Set<string>()];
  await inSlices(rows, ({ id, email }) => {
    if (id) ids.add(id).add(id.toLowerCase());
    if (email) emails.add(email);
  });
  return lookup.index([...ids], [...emails]);
}

/** The ID counts first, since an email can change. An ID that fits nobody may be another system's, or rounded. */
export function memberOfRow({ id, email }: Named, members: MemberIndex, report: Report): Member | undefined {
  const byId = members.byId.get(id) ?? members.byId.get(id.toLowerCase());
  const namesakes = email ? members.withEmail(email) : [];
  const byEmail = namesakes.find((member) => member === byId) ?? namesakes[0];
  if (namesakes.length > 1 && byEmail !== byId) {
    report(ambiguousEmail(email, namesakes));
    return byEmail;
  }
  if (byId && byEmail && byId.id !== byEmail.id) {
    report(
      `its ID is that of ${byId.email}, but its email is ${byEmail.email}. Correct one, or clear the ID.`,
    );
  }
  return byId ?? byEmail;
}

export function nameOfRow({ id, email }: Named): Pick<MemberName, 'by' | 'value'> {
  return email ? { by: 'email', value: email } : { by: 'id', value: id };
}

export function noSuchMember({ id, email }: Named): string {
  return `no member has the ${email ? 'email' : 'ID'} ${quoted(email || id)}.`;
}
