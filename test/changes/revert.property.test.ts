import fc from 'fast-check';
import { expect, it } from 'vitest';
import * as op from '../generated/graphql.js';
import * as any from '../kit/arbitraries.js';
import { runStep, step } from '../kit/steps.js';
import { World } from '../kit/World.js';

it.each([true, false])(
  'any changes, reverted in reverse order, give the first account back (Enterprise: %s)',
  async (enterprise) => {
    const world = await World.start({ policy: { minAdmins: 0 } });
    const { sandbox, api } = world;
    let updated = 0;
    const property = fc.asyncProperty(
      any.account,
      any.switches,
      fc.array(step, { minLength: 1, maxLength: 4 }),
      async (members, switches, steps) => {
        world.replaceAccount(any.freshAccount(members));
        Object.assign(sandbox.switches, switches, { enterprise });
        const undo = [];
        for (const each of steps) {
          const before = world.snapshot();
          const { change, userErrors } = await runStep(api, each);
          // A lower plan cannot look up a role or team that nobody has.
          expect(
            userErrors.filter(({ code }) => enterprise || !/^(CUSTOM_ROLE|TEAM)_NOT_FOUND$/.test(code)),
          ).toEqual([]);
          if (change) undo.unshift({ id: change.id, before });
          updated += change?.counts.updated ?? 0;
        }
        for (const { id, before } of undo) {
          expect((await api.run(op.RevertDocument, { id })).ok).toBe(true);
          expect(world.snapshot()).toEqual(before);
        }
      },
    );
    await fc.assert(property, { seed: any.SEED, numRuns: 60 });
    expect(updated).toBeGreaterThan(200);
  },
);
