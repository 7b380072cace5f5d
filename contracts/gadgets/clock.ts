import { Field, Provable, UInt32, type AccountUpdate } from 'o1js';
import { structOf } from '../../src/core/struct.js';
import { toTime, type TimeLike } from '../../src/core/time.js';
import { InputError } from '../../src/errors.js';
import { assertBits } from '../../src/gadgets/range.js';

const LAST_SLOT = UInt32.MAXINT().toBigint();
// A 48-bit time plus a 32-bit slot times a 32-bit length.
const DISTANCE_BITS = 80;

/** Turns slots into time. Both fields are in milliseconds. */
export class Clock extends structOf<{ slotZero: Field; slotLength: Field }>({
  slotZero: Field,
  slotLength: Field,
}) {
  assertSane(): void {
    assertBits(this.slotZero, 48, 'the time of slot 0 is out of range');
    assertBits(this.slotLength.sub(1), 32, 'the slot length is out of range');
  }

  /** Lets `update` apply only in slots that lie wholly between two times, both inclusive. */
  requireWithin(update: AccountUpdate, from: Field, until: Field): void {
    const first = Provable.witness(UInt32, () => this.slotAt(from.toBigInt() - 1n, 1n));
    const last = Provable.witness(UInt32, () => this.slotAt(until.toBigInt() + 1n, -1n));
    const message = "no whole slot lies in the presentation's validity window";
    assertBits(this.startOf(first.value).sub(from), DISTANCE_BITS, message);
    assertBits(until.add(1).sub(this.startOf(last.value.add(1))), DISTANCE_BITS, message);
    assertBits(last.value.sub(first.value), 32, message);
    update.currentSlot.requireBetween(first, last);
  }

  private startOf(slot: Field): Field {
    return this.slotZero.add(slot.mul(this.slotLength));
  }

  /** The slot `offset` after the one that holds `time`, kept in range. */
  private slotAt(time: bigint, offset: bigint): bigint {
    const elapsed = time - this.slotZero.toBigInt();
    // The length is zero while o1js runs a transaction to learn which accounts to fetch.
    const length = this.slotLength.toBigInt() || 1n;
    const slot = elapsed < 0n ? 0n : elapsed / length + offset;
    return slot < 0n ? 0n : slot > LAST_SLOT ? LAST_SLOT : slot;
  }
}

/** The first slot that starts at or after a time. */
export function slotAt(time: TimeLike, clock: { slotZero: number; slotLength: number }): UInt32 {
  const slot = Math.ceil((toTime(time, 'the time') - clock.slotZero) / clock.slotLength);
  if (slot > 0 && slot <= LAST_SLOT) return UInt32.from(slot);
  throw new InputError('DATE_INVALID', "the time is outside the chain's slots");
}
