/**
 * A number with the digits that its file gave it, for those that a JavaScript number would change, such as
 * 9223372036854775807. `String(n)` gives the digits and the writers write them; arithmetic sees the nearest number.
 */
export class ExactNumber extends Number {
  /** As JSON writes it. It is a plain field, so that a snapshot shows it. */
  readonly digits: string;
  readonly #spelling: string | undefined;

  /**
   * @param digits A number as JSON writes it.
   * @param spelling As its YAML file did, where JSON cannot: `007`, `0x1F`.
   */
  constructor(digits: string, spelling?: string) {
    super(digits);
    this.digits = digits;
    this.#spelling = spelling;
  }

  /** As its YAML file wrote it, where JSON cannot: `007`, `0x1F`. */
  get spelling(): string | undefined {
    return this.#spelling;
  }

  /** Gives the exact digits. */
  override toString(): string {
    return this.digits;
  }
}

/** The number for some JSON digits; an {@link ExactNumber} when it would not be written back the same. */
export function readNumber(digits: string, written = digits): number | ExactNumber {
  const number = Number(digits);
  return String(number) === written ? number : new ExactNumber(digits, written === digits ? undefined : written);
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
