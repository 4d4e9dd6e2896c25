import { keepPreviousData, useQuery } from '@tanstack/react-query';
import type { ReactNode } from 'react';
import { request } from '../api/request.js';
import {
  type Answer,
  type ChangeDetailFragment,
  ListTransitionsDocument,
  type PermissionExample,
} from '../generated/graphql.js';
import { AccessChips } from '../ui/AccessChips.js';
import { Badge, type Wording } from '../ui/Badge.js';
import { Button } from '../ui/Button.js';
import { memberCount } from '../ui/format.js';
import { Loaded } from '../ui/Loaded.js';
import { setParams, useRoute } from '../useRoute.js';
import { permissionText } from './permissionText.js';

const FIRST_SHOWN = 5;
const EXAMPLES_SHOWN = 3;

/** Who makes which move, and what they can and cannot do afterwards. */
export function Transitions({ change: { id, status } }: { change: ChangeDetailFragment }): ReactNode {
  const limit = Number(useRoute().params.get('moves')) || FIRST_SHOWN;
  const query = useQuery({
    // A plan is shown anew when it is held.
    queryKey: ['transitions', id, limit, status === 'PLANNED'],
    queryFn: async () =>
      (await request(ListTransitionsDocument, { id, limit: limit + 1 }))?.transitions ?? [],
    placeholderData: keepPreviousData,
  });
  if (query.data?.length === 0) return null;
  return (
    <section aria-label="What it means" className="card">
      <Loaded query={query}>
        {(transitions) => (
          <ul className="lines">
            {transitions
              .slice(0, limit)
              .map(({ memberCount: count, before, after, gains, gained, loses, lost }, index) => (
                <li key={index}>
                  <div className="row">
                    <strong>{memberCount(count)}</strong>
                    <AccessChips access={before} against={after} mark="del" /> →
                    <AccessChips access={after} against={before} />
                  </div>
                  {effect('Gain', 'warn', gains, gained)}
                  {effect('Lose', 'info', loses, lost)}
                </li>
              ))}
            {transitions.length > limit && (
              <li>
                <Button tone="link" onClick={() => setParams({ moves: `${limit * 4}` })}>
                  Show smaller groups
                </Button>
              </li>
            )}
          </ul>
        )}
      </Loaded>
    </section>
  );
}

function effect(
  verb: string,
  tone: Wording['tone'],
  answer: Answer,
  examples: PermissionExample[],
): ReactNode {
  if (answer === 'NO') return <div className="muted">{verb} nothing</div>;
  return (
    <div>
      <Badge label={answer === 'YES' ? verb : `May ${verb.toLowerCase()}`} tone={tone} />{' '}
      {examples.length > 0
        ? `For example: ${examples.slice(0, EXAMPLES_SHOWN).map(permissionText).join('; ')}`
        : 'Rolecall cannot tell.'}
    </div>
  );
}
