import { Experimental, Field, Mina, Provable, type Bool } from 'o1js';
import { assertBits, isLess } from '../../src/gadgets/range.js';
import { TIME_BITS } from '../../src/presentation/circuit/statement.js';
import type { Clock } from '../gadgets/clock.js';

/** Milliseconds since 1970, both ends included. */
export interface Period {
  from: Field;
  until: Field;
}

export const FOREVER = 2n ** BigInt(TIME_BITS) - 1n;
/** Room for a time plus a few durations. */
const SUM_BITS = 64;

export function isBefore(a: Field, b: Field): Bool {
  return isLess(a, b, SUM_BITS);
}

export function earliest(a: Field, b: Field): Field {
  return Provable.if(isBefore(a, b), a, b);
}

export function assertNotBefore(time: Field, limit: Field, message: string): void {
  assertBits(time.sub(limit), SUM_BITS, message);
}

/** Fails with `message` if the two share no moment. */
export function overlap(a: Period, b: Period, message: string): Period {
  const from = Provable.if(isBefore(a.from, b.from), b.from, a.from);
  const until = earliest(a.until, b.until);
  assertNotBefore(until, from, message);
  return { from, until };
}

/**
 * A free choice of the prover's, made by the start of the current slot. It is remembered, since the
 * slot may change between building a transaction and proving it.
 */
export function chosenNow<T>(type: Provable<T>, clock: Clock, choose: (now: bigint) => T): T {
  return Experimental.memoizeWitness(type, () =>
    choose(clock.slotZero.toBigInt() + presentSlot() * clock.slotLength.toBigInt()),
  );
}

/** A `LocalBlockchain` judges by the slot that it was set to, yet its `currentSlot` follows the wall clock. */
function presentSlot(): bigint {
  const isLocal = 'setGlobalSlot' in Mina.activeInstance;
  return (isLocal ? Mina.getNetworkState().globalSlotSinceGenesis : Mina.currentSlot()).toBigint();
}
