import type { ReactNode } from 'react';
import { Problems } from '../ui/Problems.js';
import type { ListEdit } from './planChange.js';
import { useCatalogue } from './useCatalogue.js';

const WORDING = {
  customRoles: {
    empty: 'This account has no custom roles.',
    ways: {
      Add: 'They keep their other custom roles. Any custom role takes the place of the base role.',
      Remove: 'Whoever is left with none has their base role again.',
      Replace: 'They lose their other custom roles. Tick none to clear them, so the base role applies.',
    },
  },
  teams: {
    empty: 'This account has no teams.',
    ways: { Add: 'They get the roles of these teams.', Remove: 'They stay in their other teams.' },
  },
};

export function ListFields({
  edit,
  onChange,
}: {
  edit: ListEdit;
  onChange: (edit: ListEdit) => void;
}): ReactNode {
  const { data, error, isPending } = useCatalogue();
  const { list, way, keys } = edit;
  const ways = Object.entries(WORDING[list].ways) as [ListEdit['way'], string][];
  const toggle = (key: string): void =>
    onChange({ ...edit, keys: keys.includes(key) ? keys.filter((each) => each !== key) : [...keys, key] });
  return (
    <>
      <div role="radiogroup" aria-label="How" className="row">
        {ways.map(([each]) => (
          <label key={each} className="tick">
            <input
              type="radio"
              name="way"
              checked={each === way}
              onChange={() => onChange({ ...edit, way: each })}
            />
            {each}
          </label>
        ))}
      </div>
      <fieldset className="choices">
        <legend>{ways.find(([each]) => each === way)?.[1]}</legend>
        {data?.[list].map(({ key, name }) => (
          <label key={key}>
            <input type="checkbox" checked={keys.includes(key)} onChange={() => toggle(key)} />
            {name}
          </label>
        ))}
        {isPending && <p role="status">Loading…</p>}
        {data?.[list].length === 0 && <p>{WORDING[list].empty}</p>}
        <Problems messages={error ? [error.message] : []} />
      </fieldset>
    </>
  );
}
