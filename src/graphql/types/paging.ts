import { ArgsType, type ClassType, Field, Int, ObjectType, Root } from 'type-graphql';
import type { Page, Window } from '../../common/page.js';
import type { Problems } from '../../common/Problems.js';
import { MAX_AGE_SECONDS } from '../../queries/SharedLists.js';
import { byDefault, output, required } from './describe.js';

export const DEFAULT_LIMIT = 50;
export const MAX_LIMIT = 1000;

@ArgsType()
export class PageArgs {
  @Field(
    () => Int,
    byDefault(DEFAULT_LIMIT, `The most items to return. Over ${MAX_LIMIT} counts as ${MAX_LIMIT}.`),
  )
  limit!: number;

  @Field(() => Int, byDefault(0, 'How many items to skip.'))
  offset!: number;
}

@ArgsType()
export class AgedPageArgs extends PageArgs {
  @Field(
    () => Int,
    byDefault(
      0,
      "How old a read of members may serve, up to an hour. Rolecall's own writes show at once all the same.",
    ),
  )
  maxAgeSeconds!: number;
}

export function readMaxAge({ maxAgeSeconds }: AgedPageArgs, problems: Problems): number {
  problems.integer(maxAgeSeconds, ['maxAgeSeconds'], 0);
  return Math.min(maxAgeSeconds, MAX_AGE_SECONDS);
}

export function readWindow({ limit, offset }: PageArgs, problems: Problems): Window {
  problems.integer(limit, ['limit'], 0);
  problems.integer(offset, ['offset'], 0);
  return { limit: Math.min(limit, MAX_LIMIT), offset };
}

export function pageType(name: string, items: string, item: ClassType): ClassType {
  @ObjectType(name, output(`One page of ${items}.`))
  class PageType {
    @Field(() => [item], required(`The ${items} on this page.`))
    nodes!: unknown[];

    @Field(() => Boolean, required('Whether more follow this page.'))
    hasNextPage!: boolean;

    @Field(() => Int, required(`How many ${items} there are on all pages together.`))
    totalCount(@Root() page: Page<unknown>): number | Promise<number> {
      return page.count();
    }
  }
  return PageType;
}
