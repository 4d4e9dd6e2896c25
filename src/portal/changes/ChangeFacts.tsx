import type { ReactNode } from 'react';
import type { ChangeDetailFragment } from '../generated/graphql.js';
import { moment } from '../ui/format.js';
import { changeLink } from '../useRoute.js';
import { STATUSES } from './wording.js';

export function ChangeFacts({ change }: { change: ChangeDetailFragment }): ReactNode {
  const { review, revertOf, reverts } = change;
  const facts: [string, ReactNode][] = [
    ['Asked by', change.actor],
    ['Planned', moment(change.createdAt)],
    ['Ended', change.finishedAt && moment(change.finishedAt)],
    ['Reverts automatically', change.revertAt && moment(change.revertAt)],
    ['Comment', change.comment],
    [review?.approved ? 'Approved by' : 'Rejected by', review && `${review.reviewer}, ${moment(review.at)}`],
    [
      'Stopped because',
      change.status === 'REJECTED' && change.refusal.map(({ message }) => message).join(' '),
    ],
    ['Reviewer’s comment', review?.comment],
    ['Undoes', revertOf && <a href={changeLink(revertOf.id)}>The original change</a>],
    [
      'Reverts of it',
      reverts.length > 0 &&
        reverts.map(({ id, status, createdAt }) => (
          <a key={id} href={changeLink(id)}>
            {STATUSES[status].label}, {moment(createdAt)}
          </a>
        )),
    ],
  ];
  return (
    <dl className="card facts">
      {facts
        .filter(([, value]) => value)
        .map(([name, value]) => (
          <div key={name}>
            <dt>{name}</dt>
            <dd>{value}</dd>
          </div>
        ))}
    </dl>
  );
}
