import { Arg, Args, Ctx, FieldResolver, Query, Resolver, Root } from 'type-graphql';
import type { CustomRole } from '../../access/member.js';
import { isAdminRole } from '../../changes/guard/admins.js';
import { type Page, pageOf } from '../../common/page.js';
import { visible } from '../../common/typedText.js';
import { roleSearch } from '../../launchdarkly/RoleCatalogue.js';
import type { Context } from '../Context.js';
import { validated } from '../errors.js';
import { optional, required } from '../types/describe.js';
import { CustomRolePage, CustomRoleType } from '../types/member.js';
import { PageArgs, readWindow } from '../types/paging.js';
import { Json } from '../types/scalars.js';

@Resolver(() => CustomRoleType)
export class CustomRoleResolver {
  @Query(() => CustomRoleType, optional('One custom role. Null when there is no such role.'))
  async customRole(
    @Ctx() { launchDarkly }: Context,
    @Arg('key', () => String, required("The role's key or ID.")) key: string,
  ): Promise<CustomRole | undefined> {
    const name = visible(key);
    const [role, another] = roleSearch(await launchDarkly.roles.including([name]))(name);
    return another ? undefined : role;
  }

  @Query(() => CustomRolePage, required("The account's custom roles. The list can be up to 30 seconds old."))
  async customRoles(
    @Ctx() { launchDarkly }: Context,
    @Args(() => PageArgs) page: PageArgs,
  ): Promise<Page<CustomRole>> {
    const window = await validated((problems) => readWindow(page, problems));
    return pageOf(await launchDarkly.roles.all(), window);
  }

  @FieldResolver(() => String, optional('What the role is for.'))
  async description(
    @Root() role: CustomRole,
    @Ctx() { loaders }: Context,
  ): Promise<string | null | undefined> {
    return role.description === undefined
      ? (await loaders.heldRole.load(role.id)).description
      : role.description;
  }

  @FieldResolver(
    () => [Json],
    required(
      'Its policy and its preset statements, as LaunchDarkly has them. Empty where roles cannot be read.',
    ),
  )
  async statements(@Root() { key }: CustomRole, @Ctx() { loaders }: Context): Promise<readonly unknown[]> {
    return (await loaders.heldRole.load(key)).policy?.statements ?? [];
  }

  @FieldResolver(
    () => Boolean,
    required('Whether giving it is an admin grant: it is in adminCustomRoles, or can hand out access.'),
  )
  async grantsAdmin(@Root() { key }: CustomRole, @Ctx() { loaders, changes }: Context): Promise<boolean> {
    return isAdminRole((await loaders.heldRole.load(key)).key, changes.services.policy);
  }
}
