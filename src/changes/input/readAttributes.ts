import { normalAttributes, type RoleAttribute } from '../../access/access.js';
import type { Path, Problems } from '../../common/Problems.js';
import { quoted } from '../../common/wording.js';

type Attributes = readonly RoleAttribute[];

export function readAttributes(input: Attributes, path: Path, problems: Problems): Attributes {
  const attributes = new Map<string, RoleAttribute>();
  for (const [index, attribute] of input.entries()) {
    const key = problems.text(attribute.key, [...path, index, 'key']);
    const values = problems.texts(attribute.values, [...path, index, 'values']).map(({ value }) => value);
    if (!key) continue;
    const twice = `The key ${quoted(key.value)} is given twice. Put all its values in one list.`;
    if (attributes.has(key.value)) problems.invalid(key.path, twice);
    attributes.set(key.value, { key: key.value, values });
  }
  return normalAttributes([...attributes.values()]);
}
