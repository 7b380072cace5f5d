/**
 * Range checks and comparisons on `Gadgets.rangeCheckN` alone. o1js's own comparisons use the
 * range-check gate, whose lookup table forces a proving domain of 2^13 rows on any circuit that
 * has one. A typical Spec needs half of that.
 */
import { Bool, Field, Gadgets, Provable } from 'o1js';
import { MODULUS } from '../core/field.js';

const LOW_BITS = 128;
const LOW_SIZE = 1n << BigInt(LOW_BITS);

/** A field element's one integer value, as `low + 2^128 × high`. */
interface Limbs {
  low: Field;
  high: Field;
}

/** Asserts `0 <= x < 2^bits`. `bits` is a multiple of 16, at most 240. */
export function assertBits(x: Field, bits: number, message: string): void {
  // For a constant, o1js would put its own words first.
  if (x.isConstant() && x.toBigInt() >= 1n << BigInt(bits)) throw new Error(message);
  Gadgets.rangeCheckN(bits, x.seal(), message);
}

/** Asserts `0 <= x < limit`, for a limit of at most 2^240. */
export function assertBelow(x: Field, limit: bigint, message: string): void {
  const bits = Math.ceil((limit - 1n).toString(2).length / 16) * 16;
  assertBits(x, bits, message);
  if (limit !== 1n << BigInt(bits)) assertBits(Field(limit - 1n).sub(x), bits, message);
}

/** `a < b` for signed integers that are already known to differ by less than 2^bits. */
export function isLess(a: Field, b: Field, bits: number): Bool {
  const size = 1n << BigInt(bits);
  const difference = a.sub(b).seal();
  const less = Provable.witness(Bool, () => difference.toBigInt() >= size);
  assertBits(difference.add(less.toField().mul(size)), bits, 'a comparison is out of range');
  return less;
}

export function toLimbs(x: Field): Limbs {
  if (x.isConstant()) return constantLimbs(x.toBigInt());
  const [low, high] = Provable.witnessFields(2, () => [
    x.toBigInt() % LOW_SIZE,
    x.toBigInt() / LOW_SIZE,
  ]);
  const message = 'a field element is not split canonically';
  assertBits(low, LOW_BITS, message);
  assertBits(high, LOW_BITS, message);
  low.add(high.mul(LOW_SIZE)).assertEquals(x, message);
  // Without this, x + p would be a second split.
  limbsLess({ low, high }, constantLimbs(MODULUS)).assertTrue(message);
  return { low, high };
}

export function limbsLess(a: Limbs, b: Limbs): Bool {
  const borrow = isLess(a.low, b.low, LOW_BITS);
  return isLess(a.high.sub(borrow.toField()), b.high, LOW_BITS);
}

/** `a < b` for any two field elements. */
export function isFieldLess(a: Field, b: Field): Bool {
  return limbsLess(toLimbs(a), toLimbs(b));
}

/** `x` as `2 × half + isOdd`, over the integers. */
export function halve(x: Field): { isOdd: Bool; half: Field } {
  const { low, high } = toLimbs(x);
  const isOdd = Provable.witness(Bool, () => low.toBigInt() % 2n === 1n);
  const lowHalf = low.sub(isOdd.toField()).div(2).seal();
  assertBits(lowHalf, LOW_BITS, 'wrong parity');
  return { isOdd, half: lowHalf.add(high.mul(LOW_SIZE / 2n)).seal() };
}

/** `floor(x / divisor)` for `0 <= x < 2^64` and a divisor of at most 2^64. */
export function divideBy(x: Field, divisor: bigint): Field {
  const quotient = Provable.witness(Field, () => x.toBigInt() / divisor);
  assertBits(quotient, 64, 'wrong quotient');
  assertBelow(x.sub(quotient.mul(divisor)), divisor, 'wrong quotient');
  return quotient;
}

function constantLimbs(value: bigint): Limbs {
  return { low: Field(value % LOW_SIZE), high: Field(value / LOW_SIZE) };
}
