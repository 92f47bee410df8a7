// The one grammar of audiences, roles, policies and feature flags.
import { isObject } from '../openapi/json.js';

export type Requirement = string | { readonly mode: Mode | 'not'; readonly parts: readonly Requirement[] };
export type Mode = 'any' | 'all';

/** Each `any` or `all` takes two steps: its object and its list. */
const MAX_NESTING = 2 * 64;

/**
 * Reads a name, `"a, b"`, a list, or `{ any, all, not }`; nothing for any other shape.
 *
 * @param usual What a bare list means in this marker.
 */
export function parseRequirement(value: unknown, usual: Mode, mode = usual, depth = 0): Requirement | undefined {
  if (depth > MAX_NESTING) return undefined;
  if (typeof value === 'string') {
    const names = value.split(',').map((name) => name.trim());
    return names.some(Boolean) ? { mode, parts: names.filter(Boolean) } : undefined;
  }
  const parts: Requirement[] = [];
  for (const [key, inner] of Array.isArray(value) || isObject(value) ? Object.entries(value) : []) {
    const named = key === 'any' || key === 'all';
    if (!Array.isArray(value) && !named && key !== 'not') return undefined;
    const innerMode = named ? key : key !== 'not' && typeof inner === 'string' ? mode : usual;
    const part = parseRequirement(inner, usual, innerMode, depth + 1);
    if (part === undefined) return undefined;
    parts.push(key === 'not' ? { mode: 'not', parts: [part] } : part);
  }
  if (Array.isArray(value)) return { mode, parts };
  return parts.length > 0 ? { mode: 'all', parts } : undefined;
}

export function isMet(requirement: Requirement, has: (name: string) => boolean): boolean {
  if (typeof requirement === 'string') return has(requirement);
  const met = (part: Requirement): boolean => isMet(part, has);
  if (requirement.mode === 'any') return requirement.parts.some(met);
  return requirement.parts.every(met) !== (requirement.mode === 'not');
}

/** Every name that a requirement mentions. */
export function namesIn(requirement: Requirement | undefined): string[] {
  if (requirement === undefined) return [];
  return typeof requirement === 'string' ? [requirement] : requirement.parts.flatMap(namesIn);
}
