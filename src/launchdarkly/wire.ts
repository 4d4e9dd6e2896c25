// Tolerant readers for LaunchDarkly's JSON: lists can be null, fields absent, and unknown ones appear.
import type { CustomRole, Team } from '../access/member.js';
import { UpstreamError } from './UpstreamError.js';

export type JsonObject = Record<string, unknown>;

export function isObject(value: unknown): value is JsonObject {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

export function textOf(value: unknown): string | null {
  return typeof value === 'string' && value !== '' ? value : null;
}

export function textsOf(value: unknown): string[] {
  return Array.isArray(value) ? value.filter((item) => typeof item === 'string') : [];
}

export function objectsOf(value: unknown): JsonObject[] {
  return Array.isArray(value) ? value.filter(isObject) : [];
}

export function requiredText(json: JsonObject, field: string, what: string): string {
  const text = textOf(json[field]);
  if (text === null) throw UpstreamError.unreadable(`${what} has no ${field}`);
  return text;
}

export function readRole(json: JsonObject): CustomRole {
  const key = requiredText(json, 'key', 'a custom role');
  return {
    id: textOf(json._id) ?? key,
    key,
    name: textOf(json.name) ?? key,
    description: textOf(json.description),
  };
}

export function readTeam(json: JsonObject): Team {
  const key = requiredText(json, 'key', 'a team');
  return { key, name: textOf(json.name) ?? key, description: textOf(json.description) };
}
