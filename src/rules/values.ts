import { asList, isNumber, valueText } from '../openapi/json.js';
import { MaskList } from './masks.js';

/** Tests a field against masks, booleans and numbers. A list on either side matches if any item does. */
export function valueMatcher(wanted: unknown): (value: unknown) => boolean {
  const texts = asList(wanted).map(valueText);
  const masks = new MaskList(texts);
  const numbers = texts.filter((text) => text.trim() !== '').map(Number);
  // A number matches by its value, whether or not its reader kept the spelling `1.0`.
  const matches = (one: unknown): boolean =>
    masks.matches(valueText(one)) ||
    (isNumber(one) && (numbers.includes(Number(one)) || masks.matches(String(Number(one)))));
  return (value) => asList(value).some(matches);
}
