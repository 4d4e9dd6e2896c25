// Every part of access but the base role is a set of items, so one piece of code can add to any of them.
import { type Access, normalAttributes, type Part, type RoleAttribute, sortedSet } from './access.js';

export type List = Exclude<Part, 'role'>;
export const LISTS: readonly List[] = ['customRoles', 'roleAttributes', 'teams', 'grants'];

export function itemsOf(access: Access, list: List): readonly string[] {
  switch (list) {
    case 'customRoles':
      return access.customRoles;
    case 'roleAttributes':
      return attributeItems(access.roleAttributes);
    case 'teams':
    case 'grants':
      return access[list] ?? [];
  }
}

export function withItems(access: Access, list: List, items: readonly string[]): Access {
  switch (list) {
    case 'customRoles':
      return { ...access, customRoles: sortedSet(items) };
    case 'roleAttributes':
      return { ...access, roleAttributes: attributesFrom(items) };
    case 'teams':
    case 'grants':
      return { ...access, [list]: sortedSet(items) };
  }
}

/** One item for each value of each key. */
export function attributeItems(attributes: readonly RoleAttribute[]): string[] {
  return attributes.flatMap(({ key, values }) => values.map((value) => JSON.stringify([key, value])));
}

export function attributeOf(item: string): [key: string, value: string] {
  return JSON.parse(item);
}

/** Most changes give everyone the same attributes, who can then share one copy. */
const decoded = new WeakMap<readonly string[], RoleAttribute[]>();

function attributesFrom(items: readonly string[]): RoleAttribute[] {
  const known = decoded.get(items);
  if (known) return known;
  const byKey = new Map<string, string[]>();
  for (const [key, value] of items.map(attributeOf)) {
    if (!byKey.get(key)?.push(value)) byKey.set(key, [value]);
  }
  const attributes = normalAttributes(Array.from(byKey, ([key, values]) => ({ key, values })));
  decoded.set(items, attributes);
  return attributes;
}

export function keysOf(items: readonly { readonly key: string }[]): string[] {
  return items.map(({ key }) => key);
}

export function without(items: readonly string[], others: readonly string[]): string[] {
  const has = containedIn(others);
  return items.filter((item) => !has(item));
}

export function among(items: readonly string[], others: readonly string[]): string[] {
  return items.filter(containedIn(others));
}

function containedIn(items: readonly string[]): (item: string) => boolean {
  if (items.length < 16) return (item) => items.includes(item);
  const set = new Set(items);
  return (item) => set.has(item);
}
