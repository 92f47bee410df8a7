import type { Warning, WarningCode } from '../errors.js';
import type { Place } from '../openapi/place.js';

export function warning(code: WarningCode, place: Place | undefined, message: string, name?: string): Warning {
  return { code, pointer: place?.pointer ?? '', message, ...(name !== undefined && { name }) };
}
