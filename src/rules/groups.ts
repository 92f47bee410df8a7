import { asList, isObject } from '../openapi/json.js';
import { versionText } from './versions.js';

/** One document that an operation belongs to. */
export interface Group {
  name: string;
  version?: string | undefined;
  title?: string | undefined;
  description?: string | undefined;
  position?: number | undefined;
}

/** Reads `x-group`: a name, an object, or a list of those; nothing for any other shape. */
export function parseGroups(value: unknown): Group[] | undefined {
  const groups = asList(value).map(parseGroup);
  return value !== null && groups.every((group) => group !== undefined) ? groups : undefined;
}

function parseGroup(value: unknown): Group | undefined {
  const { name, version, title, description, position, ...rest } = isObject(value) ? value : { name: value };
  const group = {
    name: versionText(name),
    version: versionText(version),
    title: versionText(title),
    description: typeof description === 'string' ? description : undefined,
    position: Number.isFinite(Number(versionText(position))) ? Number(position) : undefined,
  };
  const given = Object.entries({ version, title, description, position }).filter(([, field]) => field !== undefined);
  const readable = given.every(([key]) => group[key as keyof Group] !== undefined);
  if (!group.name || !readable || Object.keys(rest).length > 0) return undefined;
  return { ...group, name: group.version ? `${group.name}-${group.version}` : group.name };
}
