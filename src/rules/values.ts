import { asList, isNumber, isObject, valueText } from '../openapi/json.js';
import { MaskList } from './masks.js';

/** Tests a field against masks, booleans, numbers and some keys of an object. A list on either side matches if any item does. */
export function valueMatcher(wanted: unknown): (value: unknown) => boolean {
  const texts = asList(wanted).map(valueText);
  const masks = new MaskList(texts);
  const numbers = texts.filter((text) => text.trim() !== '').map(Number);
  const objects = asList(wanted).filter(isObject).map(fieldsMatcher);
  // A number matches by its value, whether or not its reader kept the spelling `1.0`.
  const matches = (one: unknown): boolean =>
    masks.matches(valueText(one)) ||
    objects.some((fits) => fits(one)) ||
    (isNumber(one) && (numbers.includes(Number(one)) || masks.matches(String(Number(one)))));
  return (value) => asList(value).some(matches);
}

function fieldsMatcher(wanted: object): (value: unknown) => boolean {
  const tests = Object.entries(wanted).map(([key, inner]) => ({ key, test: valueMatcher(inner) }));
  return (value) =>
    tests.length > 0 &&
    isObject(value) &&
    tests.every(({ key, test }) => Object.hasOwn(value, key) && test(value[key]));
}
