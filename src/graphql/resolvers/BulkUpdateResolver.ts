import { Arg, Args, Ctx, Mutation, Resolver } from 'type-graphql';
import type { BaseRole } from '../../access/access.js';
import { filterPlanner } from '../../changes/plan/filterPlanner.js';
import { namedPlanner } from '../../changes/plan/namedPlanner.js';
import type { Context } from '../Context.js';
import { BaseRoleEnum, RoleAttributeType } from '../types/access.js';
import { ChangePayload } from '../types/change.js';
import { FilterArgs, NamedMembersArgs } from '../types/changeInputs.js';
import { optional, required } from '../types/describe.js';
import { submit } from './submit.js';

const ROLE = required('The new base role.');
const CUSTOM_ROLES = required(
  'The new custom roles, by key or ID. An empty list clears them, so the base role applies again.',
);

/** LaunchDarkly's five bulk instructions, each under its own name. */
@Resolver()
export class BulkUpdateResolver {
  @Mutation(
    () => ChangePayload,
    optional("Sets the listed members' base role, and removes their custom roles."),
  )
  replaceMembersRoles(
    @Ctx() context: Context,
    @Arg('role', () => BaseRoleEnum, ROLE) role: BaseRole,
    @Args(() => NamedMembersArgs) args: NamedMembersArgs,
  ): Promise<ChangePayload> {
    return submit(context, args, namedPlanner('replaceMembersRoles', args, { action: 'replaceRole', role }));
  }

  @Mutation(
    () => ChangePayload,
    optional('Sets the base role of the members whom a filter picks, and removes their custom roles.'),
  )
  replaceAllMembersRoles(
    @Ctx() context: Context,
    @Arg('role', () => BaseRoleEnum, ROLE) role: BaseRole,
    @Args(() => FilterArgs) args: FilterArgs,
  ): Promise<ChangePayload> {
    return submit(
      context,
      args,
      filterPlanner('replaceAllMembersRoles', args.filter, { action: 'replaceRole', role }),
    );
  }

  @Mutation(() => ChangePayload, optional("Replaces the listed members' custom roles."))
  replaceMembersCustomRoles(
    @Ctx() context: Context,
    @Arg('customRoles', () => [String], CUSTOM_ROLES) customRoles: string[],
    @Args(() => NamedMembersArgs) args: NamedMembersArgs,
  ): Promise<ChangePayload> {
    const wish = { action: 'replaceCustomRoles', customRoles } as const;
    return submit(context, args, namedPlanner('replaceMembersCustomRoles', args, wish));
  }

  @Mutation(() => ChangePayload, optional('Replaces the custom roles of the members whom a filter picks.'))
  replaceAllMembersCustomRoles(
    @Ctx() context: Context,
    @Arg('customRoles', () => [String], CUSTOM_ROLES) customRoles: string[],
    @Args(() => FilterArgs) args: FilterArgs,
  ): Promise<ChangePayload> {
    const wish = { action: 'replaceCustomRoles', customRoles } as const;
    return submit(context, args, filterPlanner('replaceAllMembersCustomRoles', args.filter, wish));
  }

  @Mutation(() => ChangePayload, optional("Replaces all of the listed members' role attributes."))
  replaceMembersRoleAttributes(
    @Ctx() context: Context,
    @Arg(
      'roleAttributes',
      () => [RoleAttributeType],
      required('The new attributes. An empty list clears them.'),
    )
    roleAttributes: RoleAttributeType[],
    @Args(() => NamedMembersArgs) args: NamedMembersArgs,
  ): Promise<ChangePayload> {
    const wish = { action: 'replaceAttributes', roleAttributes } as const;
    return submit(context, args, namedPlanner('replaceMembersRoleAttributes', args, wish));
  }
}
