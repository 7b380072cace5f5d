/** What keeps a `GatedContract`'s queue from being replayed, and its settlement from being stalled. */
import { AccountUpdate, Bool, Field, Mina, Provable, type PublicKey, type UInt32 } from 'o1js';
import { signWholeTransaction } from '../gadgets/authority.js';
import { Actions } from '../queue/entries.js';
import { STEP } from '../queue/settlement-program.js';
import type { Settlement } from '../queue/settlement.js';

/** A settlement that leaves some of the queue holds at least this many account updates. */
export const LEAST_UPDATES = STEP.actions;

/**
 * Makes the calling proof good for one use: it needs the nonce of `holder`'s account under the
 * zkApp's token, and raises it. So a replay costs a new proof, which takes longer than settling it.
 */
export function spendTicket(holder: PublicKey, token: Field, nonce?: UInt32): AccountUpdate {
  const ticket = AccountUpdate.create(holder, token);
  Provable.asProver(() => askFor(holder.toConstant(), token.toConstant()));
  ticket.account.nonce.requireEquals(nonce ?? AccountUpdate.getNonce(ticket));
  ticket.body.incrementNonce = Bool(true);
  signWholeTransaction(ticket);
  return ticket;
}

/** o1js fetches the accounts that a transaction's first run asked for. */
function askFor(address: PublicKey, token: Field): void {
  try {
    Mina.getAccount(address, token);
  } catch {
    // A relayer's first transaction creates its ticket.
  }
}

/** Whoever wins the race to settle then does about as much as the losers would have. */
export function assertWorthwhile({ range: { from, to }, evidence }: Settlement): void {
  // Action states are a hash chain, so these can only be the last updates before `to`.
  let state = Provable.witness(Field, () => evidence.get().tail?.actionState ?? 0n);
  let isLong = Bool(true);
  for (let index = 0; index < LEAST_UPDATES; index++) {
    const listHash = Provable.witness(Field, () => evidence.get().tail?.lists[index] ?? 0n);
    state = Actions.updateSequenceState(state, listHash);
    isLong = isLong.and(state.equals(from.settled).not());
  }
  const emptiesQueue = to.tip.equals(to.settled);
  emptiesQueue
    .or(isLong.and(state.equals(to.settled)))
    .assertTrue(`a settlement takes the whole queue, or at least ${LEAST_UPDATES} submissions`);
}
