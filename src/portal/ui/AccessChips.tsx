import type { ReactNode } from 'react';
import type { AccessFieldsFragment as Access } from '../generated/graphql.js';
import { attributeText, isMasked, ROLE_NAMES } from './format.js';

interface Props {
  readonly access: Access | null | undefined;
  /** What this other access lacks is marked as removed (`del`) or added (`ins`). */
  readonly against?: Access | null;
  readonly mark?: 'del' | 'ins';
}

export function AccessChips({ access, against, mark = 'ins' }: Props): ReactNode {
  if (!access) return <span className="muted">Not known</span>;
  const shared = new Set(chipsOf(against ?? access).map(({ id }) => id));
  const masked = isMasked(access);
  return (
    <span className="chips">
      {chipsOf(access).map(({ id, kind, text }) => {
        const Tag = shared.has(id) ? 'span' : mark;
        return (
          <Tag key={id} className={`chip ${kind}`}>
            {text}
            {kind === 'base' && masked && (
              <small title="Custom roles take the place of the base role"> (masked)</small>
            )}
          </Tag>
        );
      })}
    </span>
  );
}

function chipsOf({
  role,
  customRoles,
  roleAttributes,
  teams,
  maintains,
}: Access): { id: string; kind: string; text: string }[] {
  return [
    { kind: 'base', text: ROLE_NAMES[role] },
    ...customRoles.map((key) => ({ kind: 'custom', text: key })),
    ...roleAttributes.map((each) => ({ kind: 'attribute', text: attributeText(each) })),
    ...(teams ?? []).map((key) => ({ kind: 'team', text: `team ${key}` })),
    ...(maintains ?? []).map((key) => ({ kind: 'team', text: `maintains ${key}` })),
  ].map((chip) => ({ ...chip, id: `${chip.kind} ${chip.text}` }));
}
