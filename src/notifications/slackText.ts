import { lengthText } from '../changes/record/summary.js';
import { memberCountText } from '../common/wording.js';
import type { Gain } from '../permissions/compare.js';
import type { Alert } from '../watch/model.js';
import type { AlertNotice } from './alertNotices.js';
import type { Notice, NoticeTransition, NoticeType } from './notices.js';

const HEADLINES: Record<NoticeType, string> = {
  'change.awaiting_approval': 'Awaiting approval',
  'change.approved': 'Approved',
  'change.rejected': 'Rejected',
  'change.withdrawn': 'Withdrawn before a decision',
  'change.lapsed': 'Lapsed without a decision',
  'change.failed': 'Ended with failures',
  'temporary_access.ending_soon': 'Temporary access ends soon',
  'temporary_access.overdue': 'Temporary access is overdue, and has not ended',
};

const MEANINGS: Record<Alert, string> = {
  LOCK_OUT_UNDONE: 'A lock-out was undone',
  ENDED_ACCESS_BACK: 'Access that had ended is back',
  ADMIN_GAINED: 'Admin access was gained',
};

/** Slack splits a message at 4,000 characters, and a workflow's block takes 3,000. */
const LONGEST_MESSAGE = 3000;
const LONGEST_LINE = 450;
const ALERTS_SHOWN = 10;
const WARNINGS_SHOWN = 3;
const LONGEST_WARNING = 200;
/** Without it, a right over every project reads as one over a project that does not matter. */
const ANY_KEY = 'The key "example" stands for any that the roles do not single out.';

export function slackText(notice: Notice | AlertNotice, url: string | undefined): string {
  return notice.type === 'outside_edit.alert' ? alertsText(notice, url) : changeText(notice, url);
}

/** As many as fit, and how many that leaves out. */
function alertsText({ data: { alertCount, alerts } }: AlertNotice, url: string | undefined): string {
  const lines = alerts.slice(0, ALERTS_SHOWN).map(({ code, summary, by }) => {
    const author = by === null ? 'The audit log does not say by whom' : `By ${asText(by, 100)}`;
    return `${MEANINGS[code]} (${code}): ${asText(summary)}. ${author}.`;
  });
  const text = (): string =>
    [
      `*Changed outside Rolecall:* ${alertCount} ${alertCount === 1 ? 'alert' : 'alerts'}`,
      ...lines,
      ...(alertCount > lines.length ? [`And ${alertCount - lines.length} more.`] : []),
      ...(url ? [`<${url}|Open the alerts>`] : []),
    ].join('\n');
  while (lines.length > 1 && text().length > LONGEST_MESSAGE) lines.pop();
  return text();
}

function changeText({ type, data }: Notice, url: string | undefined): string {
  const { failed, conflict, unknown, updated } = data.counts;
  const isRequest = type === 'change.awaiting_approval';
  const lines = [
    `*${HEADLINES[type]}:* ${data.summary}`,
    `Asked by ${data.actor}${data.comment ? `: ${data.comment}` : isRequest ? ', with no reason given' : ''}`,
    data.reviewer && `Reviewed by ${data.reviewer}${data.reviewComment ? `: ${data.reviewComment}` : ''}`,
    type === 'change.failed' &&
      `${updated} updated, ${failed} failed, ${conflict} in conflict, ${unknown} unconfirmed`,
    data.members?.length &&
      `For ${memberCountText(data.memberCount ?? 0)}: ${namesOf(data.members, data.memberCount)}`,
    isRequest ? termOf(data) : data.endsAt && `Its end is ${data.endsAt}`,
    data.reason,
  ].flatMap((line) => (line ? asText(line) : []));
  const warnings = (data.warnings ?? [])
    .toSorted((a, b) => Number(b.code === 'ADMIN_GRANTED') - Number(a.code === 'ADMIN_GRANTED'))
    .map(({ message }) => asText(`Warning: ${message}`, LONGEST_WARNING));
  const unshown = warnings.splice(WARNINGS_SHOWN).length;
  if (unshown > 0) warnings.push(`The change has ${unshown} more ${unshown === 1 ? 'warning' : 'warnings'}.`);
  const link = url ? `<${url}|Open the change>` : `Change ${data.changeId}`;
  const room = LONGEST_MESSAGE - [...lines, ANY_KEY, ...warnings, link].join('\n').length;
  const moves = transitionLines(data, room);
  if (moves.some((line) => /\/example(?![\w@-])/.test(line))) moves.push(ANY_KEY);
  return [...lines, ...moves, ...warnings, link].join('\n');
}

/** Slack reads mentions and links between angle brackets. A line break could pass words off as Rolecall's own. */
function asText(line: string, longest = LONGEST_LINE): string {
  const text = line
    .replaceAll('&', '&amp;')
    .replaceAll('<', '&lt;')
    .replaceAll('>', '&gt;')
    .replaceAll(/\s+/g, ' ');
  return text.length <= longest
    ? text
    : `${text
        .slice(0, longest - 1)
        .replace(/&\w*$/, '')
        .toWellFormed()}…`;
}

function termOf({ durationMinutes, endsAt }: Notice['data']): string {
  if (durationMinutes) return `Lasts ${lengthText(durationMinutes)} from its approval`;
  return endsAt ? `Lasts until ${endsAt}` : 'Permanent: it has no end';
}

/** As many as fit, and how many members that leaves out. */
function transitionLines({ transitions, memberCount = 0 }: Notice['data'], room: number): string[] {
  if (!transitions) return [];
  const restOf = (count: number): string => `• Other changes to ${memberCountText(count)} are not shown.`;
  const lines: string[] = [];
  let rest = memberCount;
  for (const transition of transitions) {
    const line = transitionLine(transition, transition.memberCount === memberCount);
    if ([...lines, line, restOf(rest)].join('\n').length >= room) break;
    lines.push(line);
    rest -= transition.memberCount;
  }
  return rest > 0 ? [...lines, restOf(rest)] : lines;
}

/** Each part is cut by itself, so that long names cannot push out what is gained. */
function transitionLine(transition: NoticeTransition, isEveryone: boolean): string {
  const { members, memberCount, change, from, gains, loses, gained, lost } = transition;
  const who = isEveryone ? '' : `${asText(namesOf(members.slice(0, 2), memberCount), 100)}: `;
  const what = from ? `Compared with what they would have from ${from}: ${change}` : change;
  const parts = [what, `Gains ${effectOf(gains, gained)}`, `Loses ${effectOf(loses, lost)}`];
  return `• ${who}${parts.map((part) => asText(part, 200)).join('. ')}.`;
}

function effectOf(answer: Gain['answer'], examples: Gain['examples']): string {
  if (answer !== 'YES') return answer === 'NO' ? 'nothing' : 'perhaps something (it could not be ruled out)';
  const shown = examples.map(({ action, resource }) => `${action} on ${resource}`);
  return `rights such as ${shown.join(' and ')}`;
}

function namesOf(emails: readonly string[], count = emails.length): string {
  const rest = count - emails.length;
  return emails.length === 0
    ? memberCountText(count)
    : `${emails.join(', ')}${rest > 0 ? ` and ${rest.toLocaleString('en')} more` : ''}`;
}
