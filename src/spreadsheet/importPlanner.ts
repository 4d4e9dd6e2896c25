import { MAX_MEMBERS } from '../changes/model/policy.js';
import type { Planner, Planning } from '../changes/plan/Planner.js';
import type { Maybe } from '../common/Problems.js';
import { Findings } from './Findings.js';
import { SheetError } from './grid.js';
import { memberOfRow } from './memberOfRow.js';
import { readSheet, type Sheet, type Table } from './readSheet.js';
import { planReview } from './review/planReview.js';
import { planRows, readerFor } from './rows/planRows.js';

export interface Upload {
  readonly text?: Maybe<string>;
  readonly base64?: Maybe<string>;
  /** Whether to read the Teams column. */
  readonly teams: boolean;
}

/** The names under which an import keeps its report, and a review its rows, with the change. */
export const ATTACHMENTS = { sheet: 'sheet', review: 'accessReview' };

/** Different access for each member from a spreadsheet, or the revokes of an access review. */
export function importPlanner(upload: Upload): Planner {
  const argument = upload.base64 ? 'base64' : 'text';
  return {
    kind: 'importMembersAccess',
    input: [upload.text, upload.base64, ...(upload.teams ? ['teams'] : [])],
    listed: 0,
    async fill(planning) {
      const { problems, plan } = planning;
      const sheet = await sheetOf(upload, argument, planning);
      if (!sheet) return;
      const findings = new Findings(sheet);
      if (sheet.header.isReview) {
        plan.attachments.set(ATTACHMENTS.review, await planReview(sheet, findings, planning));
      } else await planRows(sheet, findings, planning);
      findings.addRefusalsTo(problems, argument);
      plan.warnings.push(...findings.warnings);
      plan.attachments.set(ATTACHMENTS.sheet, findings.report);
    },
  };
}

async function sheetOf(
  { text, base64, teams }: Upload,
  argument: string,
  planning: Planning,
): Promise<Sheet | undefined> {
  try {
    if (!text === !base64) throw new SheetError('Give exactly one of text and base64, and not an empty one.');
    return await readSheet(base64 ? bytesOf(base64) : (text ?? ''), MAX_MEMBERS, {
      teams,
      concernsMembers: (table) => concernsMembers(table, planning),
    });
  } catch (error) {
    if (!(error instanceof SheetError)) throw error;
    planning.problems.add(error.code, [argument], error.message);
    return undefined;
  }
}

/** Whether a row is about a member's access, as opposed to a stranger's, or to a member's job title. */
async function concernsMembers(table: Table, planning: Planning): Promise<boolean> {
  const reader = await readerFor(table, [], planning);
  return table.rows.some(
    (row) =>
      memberOfRow(row, reader.members, () => undefined) &&
      (table.header.isReview ||
        row.fingerprint !== '' ||
        reader.holdsAccess(row) ||
        Object.keys(row.access).some((column) => column !== 'role')),
  );
}

/** Node's decoder skips what it cannot read, which would turn a mistake into a garbled file. */
function bytesOf(base64: string): Buffer {
  const digits = base64.replace(/^data:[^,]*,/, '');
  if (/[^\w+/=\s-]/.test(digits)) {
    throw new SheetError("This is not base64. Send a file's bytes as base64, or CSV as text.");
  }
  return Buffer.from(digits, 'base64');
}
