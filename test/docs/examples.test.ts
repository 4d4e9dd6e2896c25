import { expect, it } from 'vitest';
import { generateAccount } from '../../src/sandbox/index.js';
import * as op from '../generated/graphql.js';
import { mail } from '../kit/accounts.js';
import { blocksOf, PAGES } from '../kit/docs.js';
import { KEYS, World } from '../kit/World.js';

const examples = PAGES.flatMap((page) =>
  blocksOf(page).flatMap(({ language, code }, index, blocks) => {
    const answer = blocks[index + 1]?.language === 'json' ? JSON.parse(blocks[index + 1].code).data : {};
    return language === 'graphql' ? [{ page, title: code.split('\n')[0], code, answer }] : [];
  }),
);

/** A change in the state that the example needs. */
async function changeFor({ api }: World, code: string) {
  const options = { dryRun: code.includes('applyChange') };
  const role = code.includes('approveChange') ? 'ADMIN' : 'READER';
  return (await api.as(KEYS.other).run(op.ReplaceRolesDocument, { emails: mail('chen.wei'), role, options }))
    .change.id;
}

it.each(examples)(
  '$page: $title runs, and gives the answer that the page shows',
  async ({ code, answer }) => {
    const world = await World.start({
      account: generateAccount({}),
      policy: { requireApproval: { adminGrants: true } },
    });
    const variables = code.includes('$id') ? { id: await changeFor(world, code) } : {};
    const { data, errors } = code.startsWith('subscription')
      ? (await world.api.subscribe(code, variables).next()).value
      : await world.api.post(code, variables);
    expect(errors).toBeUndefined();
    expect(data).toMatchObject(answer);
    expect(Object.values(data).filter((result) => result === null || result['ok'] === false)).toEqual([]);
  },
);
