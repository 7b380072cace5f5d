import { Field, Provable, type Bool } from 'o1js';
import { NUMBER_LIMIT, UNIT } from '../core/decimal.js';
import { assertBelow, assertBits, isLess } from './range.js';

/** Enough for the difference of any two numbers' units. */
export const NUMBER_BITS = 224;
/** A product of two numbers' units stays below this, far from the modulus. */
export const PRODUCT_LIMIT = 10n ** 72n;

const HALF_SIZE = 1n << 120n;
const OVERFLOW = 'a number is out of range';

export function assertNumber(units: Field): Field {
  const limit = NUMBER_LIMIT * UNIT;
  assertBelow(units.add(limit - 1n), 2n * limit - 1n, OVERFLOW);
  return units;
}

/** `a × b ÷ c` on signed units, cut toward zero. */
export function mulDiv(a: Field, b: Field, c: Field): Field {
  const [x, y, divisor] = [a, b, c].map(splitSign);
  divisor.size.equals(0).assertFalse('division by zero');
  const dividend = boundedProduct(x.size, y.size);
  const quotient = Provable.witness(Field, () => dividend.toBigInt() / divisor.size.toBigInt());
  assertBits(quotient, NUMBER_BITS, OVERFLOW);
  const remainder = dividend.sub(boundedProduct(quotient, divisor.size));
  assertBits(remainder, NUMBER_BITS, 'wrong quotient');
  assertBits(divisor.size.sub(1).sub(remainder), NUMBER_BITS, 'wrong quotient');
  return assertNumber(quotient.mul(x.sign).mul(y.sign).mul(divisor.sign));
}

function splitSign(units: Field): { size: Field; sign: Field } {
  const isNegative: Bool = isLess(units, Field(0), NUMBER_BITS);
  const sign = Field(1).sub(isNegative.toField().mul(2)).seal();
  return { size: units.mul(sign).seal(), sign };
}

/** The product of two values below 2^224, proved not to wrap around the modulus. */
function boundedProduct(a: Field, b: Field): Field {
  const [x, y] = [a, b].map((value) => {
    const high = Provable.witness(Field, () => value.toBigInt() / HALF_SIZE);
    const low = value.sub(high.mul(HALF_SIZE)).seal();
    assertBits(high, 112, OVERFLOW);
    assertBelow(low, HALF_SIZE, OVERFLOW);
    return { high, low };
  });
  x.high.mul(y.high).assertEquals(0, OVERFLOW);
  assertBits(x.high.mul(y.low).add(x.low.mul(y.high)), 128, OVERFLOW);
  const product = a.mul(b);
  assertBelow(product, PRODUCT_LIMIT, OVERFLOW);
  return product;
}
