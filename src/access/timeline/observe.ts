import { type Access, differingParts, OWN_PARTS, sameAccess, samePart, withParts } from '../access.js';
import { type Edit, editBetween, replaceWith } from '../edit.js';
import { baseRoleInForce } from '../effectiveRoles.js';
import { attributeOf, itemsOf, without } from '../lists.js';
import { type Shift, showsWipe, withShown } from '../update.js';
import {
  type Asked,
  isOverruled,
  type OpenWrite,
  overtakenBy,
  replayAt,
  type Step,
  type Timeline,
  withWrites,
} from './Timeline.js';

/** Takes in a read that began at `readAt`. What no write of ours explains was done in LaunchDarkly, and stands. */
export function observe(timeline: Timeline, now: Access, readAt: number): Timeline {
  return takeIn(timeline, timeline.writes, now, readAt);
}

/** Takes in LaunchDarkly's word that the change's write was made. Unlike a read, that says nothing about other writes. */
export function confirm(timeline: Timeline, change: string, after: Access): Timeline {
  const own = timeline.writes.filter((write) => write.change === change);
  return takeIn(timeline, own, { ...timeline.seen, ...after }, 0);
}

function takeIn(timeline: Timeline, writes: readonly OpenWrite[], now: Access, readAt: number): Timeline {
  const explained = writes.reduce((sofar, write) => explain(sofar, write, now, readAt), timeline);
  const shift = { before: explained.seen, after: now };
  const steps = sameAccess(shift.before, now)
    ? explained.steps
    : [...explained.steps, stepFor(null, { edit: outsideEdit(explained, shift) }, shift, null)];
  const open = explained.writes.filter(({ until }) => until > readAt);
  return withWrites({ ...explained, steps, seen: { ...explained.seen, ...now } }, open);
}

export function stepFor(
  change: string | null,
  { edit, undoes }: Asked,
  shift: Shift,
  endsAt: number | null,
): Step {
  const role = baseRoleInForce(shift.after);
  const isNew = role !== null && role !== baseRoleInForce(shift.before);
  return { change, edit, undoes, endsAt, landed: change === null, ...(isNew && { putInForce: role }) };
}

function explain(timeline: Timeline, write: OpenWrite, now: Access, readAt: number): Timeline {
  const seen = withLanded(write, timeline.seen, now);
  if (sameAccess(seen, timeline.seen)) return timeline;
  // A step that undoes another only lands with the whole of its write, which its run sees to.
  const steps = timeline.steps.map((step) =>
    step.change === write.change && !step.undoes ? { ...step, landed: true } : step,
  );
  const next = { ...overtakenBy(timeline, write.change), steps, seen };
  const meant = replayAt(next, readAt);
  const moved = differingParts(timeline.seen, seen);
  if (!isOverruled(next, write) || sameAccess(seen, meant, moved)) return next;
  // What a current write would show too is left for that one to explain.
  const showsIt = (other: OpenWrite): boolean =>
    sameAccess(withLanded(other, timeline.seen, now), seen, moved);
  if (timeline.writes.some((other) => !isOverruled(timeline, other) && showsIt(other))) return timeline;
  // It landed late, over a later change. That is access whose time is already up, so an expiry will end it.
  return { ...next, steps: [...steps, { change: write.change, edit: {}, endsAt: readAt, landed: true }] };
}

/** `seen`, with as much of the write as `now` shows. A member's patch sets whole values, so it can wipe what came after it was sent. */
export function withLanded(
  write: Pick<OpenWrite, keyof Shift | 'written'>,
  seen: Access,
  now: Access,
): Access {
  const { written } = write;
  const wiped = showsWipe(written, write.after, now);
  const whole = OWN_PARTS.filter(
    (part) =>
      written.includes(part) && (samePart(now, write.after, part) || (part === 'customRoles' && wiped)),
  );
  return withParts(withShown(seen, write, now), now, whole);
}

function outsideEdit({ base, steps }: Timeline, shift: Shift): Edit {
  const { after } = shift;
  const edit = editBetween(shift);
  // That is how LaunchDarkly sets a base role, so roles that a timer would give back are wiped too.
  const wipes = edit.role !== undefined && after.customRoles.length === 0;
  const attributes = edit.roleAttributes;
  if (attributes?.how !== 'merge') return wipes ? { ...edit, customRoles: replaceWith([]) } : edit;

  // Whoever edits an attribute gives all its values, so the ones that a timer would give back go as well.
  const keys = new Set([...attributes.add, ...attributes.remove].map((item) => attributeOf(item)[0]));
  const known = [
    itemsOf(base, 'roleAttributes'),
    ...steps.map((step) => step.edit.roleAttributes?.add ?? []),
  ];
  const remove = without([...new Set(known.flat())], itemsOf(after, 'roleAttributes')).filter((item) =>
    keys.has(attributeOf(item)[0]),
  );
  return {
    ...edit,
    ...(wipes && { customRoles: replaceWith([]) }),
    roleAttributes: { ...attributes, remove },
  };
}
