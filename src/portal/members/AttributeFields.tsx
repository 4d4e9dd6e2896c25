import type { ReactNode } from 'react';
import type { RoleAttributeInput } from '../generated/graphql.js';
import { Button } from '../ui/Button.js';

/** As typed, with commas between the values. */
export interface AttributeRow {
  readonly key: string;
  readonly values: string;
}

export function attributesOf(rows: AttributeRow[]): RoleAttributeInput[] {
  return rows
    .map(({ key, values }) => ({
      key: key.trim(),
      values: values.split(',').flatMap((value) => value.trim() || []),
    }))
    .filter(({ key, values }) => key || values.length > 0);
}

interface Props {
  readonly rows: AttributeRow[];
  readonly onChange: (rows: AttributeRow[]) => void;
}

export function AttributeFields({ rows, onChange }: Props): ReactNode {
  return (
    <fieldset className="fields">
      <legend>Replaces all of their role attributes. Leave it blank to clear them.</legend>
      {rows.map((row, index) => (
        <div key={index} className="pair">
          <label>
            Key
            <input
              autoFocus={index > 0}
              required={row.values !== ''}
              value={row.key}
              onChange={({ target }) => onChange(rows.with(index, { ...row, key: target.value }))}
            />
          </label>
          <label>
            Values, with commas between
            <input
              required={row.key !== ''}
              value={row.values}
              onChange={({ target }) => onChange(rows.with(index, { ...row, values: target.value }))}
            />
          </label>
        </div>
      ))}
      <Button tone="link" onClick={() => onChange([...rows, { key: '', values: '' }])}>
        Add an attribute
      </Button>
    </fieldset>
  );
}
