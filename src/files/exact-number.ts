/**
 * A number with the digits that its file gave it, for those that a JavaScript number would change, such as
 * 9223372036854775807. `String(n)` gives the digits and the writers write them; arithmetic sees the nearest number.
 */
export class ExactNumber extends Number {
  readonly #digits: string;

  /** @param digits A number as JSON writes it. */
  constructor(digits: string) {
    super(digits);
    this.#digits = digits;
  }

  override toString(): string {
    return this.#digits;
  }
}

/** The number for some JSON digits; an {@link ExactNumber} when it would not be written back the same. */
export function readNumber(digits: string): number | ExactNumber {
  const number = Number(digits);
  return String(number) === digits ? number : new ExactNumber(digits);
}

/** Whether the nearest JavaScript number has the same value, and differs only in spelling: `1.0`, `1e3`. */
export function isOnlyRespelled(number: ExactNumber): boolean {
  return (
    Number.isFinite(+number) && significand(String(number)) === significand(String(+number)) && !Object.is(+number, -0)
  );
}

function significand(digits: string): string {
  return digits
    .replace(/e.*/i, '')
    .replace(/\D/g, '')
    .replace(/^0+/, '')
    .split('')
    .reverse()
    .join('')
    .replace(/^0+/, '');
}
