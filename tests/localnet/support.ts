import { AccountUpdate, Field, Mina, PublicKey, UInt32 } from 'o1js';

export const FEE = 100_000_000;

/** Emits from a plain account, whose own signature permits it. Needs no contract. */
export function emit(address: PublicKey, value: number, { fail = false } = {}) {
  const update = AccountUpdate.createSigned(address);
  update.body.events = AccountUpdate.Events.pushEvent(update.body.events, [Field(value)]);
  update.body.actions = AccountUpdate.Actions.pushEvent(update.body.actions, [Field(value)]);
  if (fail) update.currentSlot.requireBetween(UInt32.from(4e9), UInt32.MAXINT());
}

export async function signed(payer: Mina.TestPublicKey, build: () => void, options = {}) {
  const spec = { sender: payer, fee: FEE, ...options };
  return (await Mina.transaction(spec, async () => build())).sign([payer.key]);
}
