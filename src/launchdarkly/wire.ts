// Tolerant readers for LaunchDarkly's JSON: lists can be null, fields absent, and unknown ones appear.
import { normalAttributes, type RoleAttribute } from '../access/access.js';
import type { CustomRole, Team } from '../access/member.js';
import { NONE } from '../common/NONE.js';
import type { RolePolicy } from '../permissions/Holder.js';
import { UpstreamError } from './UpstreamError.js';

export interface ListedRole extends CustomRole {
  readonly policy: RolePolicy;
}

export type JsonObject = Record<string, unknown>;

export function isObject(value: unknown): value is JsonObject {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

export function textOf(value: unknown): string | null {
  return typeof value === 'string' && value !== '' ? value : null;
}

export function textsOf(value: unknown): readonly string[] {
  return Array.isArray(value) && value.length > 0 ? value.filter((item) => typeof item === 'string') : NONE;
}

export function objectsOf(value: unknown): readonly JsonObject[] {
  return Array.isArray(value) && value.length > 0 ? value.filter(isObject) : NONE;
}

export function requiredText(json: JsonObject, field: string, what: string): string {
  const text = textOf(json[field]);
  if (text === null) throw UpstreamError.unreadable(`${what} has no ${field}`);
  return text;
}

export function readRole(json: JsonObject): ListedRole {
  const key = requiredText(json, 'key', 'a custom role');
  return {
    id: textOf(json._id) ?? key,
    key,
    name: textOf(json.name) ?? key,
    description: textOf(json.description),
    policy: {
      statements: [...objectsOf(json.policy), ...objectsOf(json._presetStatements)],
      viewsProjects: textOf(json.basePermissions) === null ? null : json.basePermissions === 'reader',
    },
  };
}

export function readTeam(json: JsonObject): Team {
  const key = requiredText(json, 'key', 'a team');
  const idpSynced = json._idpSynced === true;
  return { key, name: textOf(json.name) ?? key, description: textOf(json.description), idpSynced };
}

export function readAttributeMap(json: unknown): readonly RoleAttribute[] {
  const entries = isObject(json) ? Object.entries(json) : NONE;
  return entries.length === 0
    ? NONE
    : normalAttributes(entries.map(([key, values]) => ({ key, values: textsOf(values) })));
}
