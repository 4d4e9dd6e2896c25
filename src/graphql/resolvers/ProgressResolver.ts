import { GraphQLError } from 'graphql';
import { Arg, Ctx, ID, Resolver, Root, Subscription } from 'type-graphql';
import { type Change, changeNotFound } from '../../changes/model/change.js';
import { watchChange } from '../../changes/record/watchChange.js';
import { lockedOutText } from '../../changes/services/People.js';
import type { Context } from '../Context.js';
import { validated } from '../errors.js';
import { ChangeType } from '../types/change.js';
import { required } from '../types/describe.js';

@Resolver()
export class ProgressResolver {
  @Subscription(() => ChangeType, {
    description:
      'The change now, then after each batch, until it ends. Served as server-sent events at /graphql/stream.',
    subscribe: ({ args, context }: { args: { id: string }; context: Context }) =>
      subscribe(args.id.trim(), context),
  })
  async changeUpdated(
    @Root() change: Change,
    @Ctx() context: Context,
    @Arg('id', () => ID, required("The change's ID.")) _id: string,
  ): Promise<Change> {
    context.nextEvent();
    // A stream outlives the check that let it in.
    const { actor } = context.viewer;
    const lockOut = await context.changes.services.people.lockOutOf(actor);
    if (lockOut) throw new GraphQLError(lockedOutText(actor, lockOut), { extensions: { code: 'FORBIDDEN' } });
    return change;
  }
}

async function subscribe(
  id: string,
  { history, changes, disconnected }: Context,
): Promise<AsyncIterable<Change>> {
  await validated(async (problems) => {
    if (!(await history.change(id))) problems.errors.push(changeNotFound(id));
  });
  return watchChange(changes.services, id, disconnected);
}
