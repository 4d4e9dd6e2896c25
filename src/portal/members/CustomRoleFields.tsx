import type { ReactNode } from 'react';
import { Problems } from '../ui/Problems.js';
import { useCatalogue } from './useCatalogue.js';

interface Props {
  readonly keys: string[];
  readonly onChange: (keys: string[]) => void;
}

export function CustomRoleFields({ keys, onChange }: Props): ReactNode {
  const { data, error, isPending } = useCatalogue();
  const toggle = (key: string): void =>
    onChange(keys.includes(key) ? keys.filter((each) => each !== key) : [...keys, key]);
  return (
    <fieldset className="choices">
      <legend>Replaces their custom roles. Tick none to clear them, so the base role applies.</legend>
      {data?.customRoles.map(({ key, name }) => (
        <label key={key}>
          <input type="checkbox" checked={keys.includes(key)} onChange={() => toggle(key)} />
          {name}
        </label>
      ))}
      {isPending && <p role="status">Loading…</p>}
      {data?.customRoles.length === 0 && <p>This account has no custom roles.</p>}
      <Problems messages={error ? [error.message] : []} />
    </fieldset>
  );
}
