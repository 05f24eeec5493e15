import type { Fraction } from "fraction.js";
import { adopted, exact } from "./exact.js";
import { gcd } from "./gcd.js";

/**
 * An exact rational, which prints as 1/3. The sign `s`, numerator `n` and denominator `d` are bigints in lowest terms.
 * Its methods are those of fraction.js, which round a double: write `mul(rational(1e-9))`, since `mul(1e-9)` gives 0.
 */
export type Rational = Fraction;

/** A value that is no finite rational number. */
export class NumberError extends Error {
  override readonly name = "NumberError";
  readonly code = "bad-number";
}

const MAX_EXPONENT = 1000;
const WHOLE = /^\d+$/;
const DECIMAL = /^([+-]?)(\d*)(?:\.(\d*))?(?:e([+-]?\d+))?$/i;

function lowestTerms(n: bigint, d = 1n): Rational {
  const common = d === 1n ? 1n : gcd(n, d);
  const sign = n !== 0n && n < 0n !== d < 0n ? -1n : 1n;
  const above = n < 0n ? -n : n;
  const below = d < 0n ? -d : d;
  return common === 1n ? exact(sign, above, below) : exact(sign, above / common, below / common);
}

function readDecimal(part: string, text = part): Rational {
  const [, sign, whole = "", decimals = "", exponent = "0"] = DECIMAL.exec(part.trim()) ?? [];
  if (whole + decimals === "") {
    throw new NumberError(`"${text}" is not a finite number. Write it like 3, 9.81, 1e-5 or 2/3.`);
  }
  if (Math.abs(Number(exponent)) > MAX_EXPONENT) {
    throw new NumberError(`The exponent of ${text} is beyond ±${MAX_EXPONENT}. Choose other units.`);
  }
  const digits = BigInt(sign + whole + decimals);
  const shift = Number(exponent) - decimals.length;
  const power = 10n ** BigInt(Math.abs(shift));
  return shift < 0 ? lowestTerms(digits, power) : lowestTerms(digits * power);
}

function quotient(numerator: Rational, denominator: Rational | bigint): Rational {
  if (typeof denominator === "bigint" ? denominator === 0n : denominator.n === 0n) {
    throw new NumberError("The denominator is zero.");
  }
  return numerator.div(denominator);
}

function read(value: number | bigint | string | Rational): Rational {
  if (typeof value === "bigint") return lowestTerms(value);
  if (typeof value === "object" && typeof value?.d === "bigint") return adopted(value);
  // fraction.js would approximate a double by a Farey fraction, and reads no exponents.
  const text = String(value);
  if (WHOLE.test(text)) return lowestTerms(BigInt(text));
  const slash = text.indexOf("/");
  if (slash < 0) return readDecimal(text);
  return quotient(readDecimal(text.slice(0, slash), text), readDecimal(text.slice(slash + 1), text));
}

/**
 * The exact value of a decimal or fraction. A double stands for its shortest decimal, so 9.81 is 981/100.
 * @throws NumberError for other text, NaN, infinities and a zero denominator.
 */
export function rational(value: number | bigint | string | Rational, denominator?: bigint): Rational {
  if (denominator === undefined) return read(value);
  if (typeof value === "bigint" && denominator !== 0n) return lowestTerms(value, denominator);
  return quotient(read(value), denominator);
}
