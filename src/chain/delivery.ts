/** Gets a proved transaction into a block, through a node that may come and go. */
import { Transaction, UInt32, type AccountUpdate, type Mina, type PrivateKey } from 'o1js';
import { AttestaError, InputError, messageOf, RefusedError } from '../errors.js';
import { oneAtATime } from '../presentation/provers/prover.js';
import { failed, ForeseenFailure, isOutage, rejected } from './failures.js';
import { assertCanLand } from './landing.js';
import { FINAL_DEPTH, pause, type ChainSource } from './source.js';

/** A transaction that is in a block and was applied. */
export interface Receipt {
  hash: string;
  height: number;
}

export type Proved = Mina.Transaction<true, false>;

export interface Sent {
  hash: string;
  signed: Mina.Transaction<boolean, boolean>;
  /** The chain's height just before. */
  height: number;
}

const NONCE_ATTEMPTS = 5;
/** Behind a load balancer, one node may not have heard of a transaction that another took. */
const POLLS_WITHOUT_NEWS = 12;

/**
 * Sends if `checked` can still land. No proof covers the fee payer's nonce, so it is chosen last and
 * can be chosen again.
 */
export async function signAndSend(
  source: ChainSource,
  transaction: Proved,
  options: { keys: PrivateKey[]; checked: readonly AccountUpdate[]; timeout: number },
): Promise<Sent> {
  const unsigned = transaction.transaction;
  const deadline = Date.now() + options.timeout;
  for (let noncesLost = 0; ; await pause(source.pollInterval)) {
    try {
      return await oneAtATime(async () => {
        await source.activate();
        const { height } = await source.tip();
        await assertCanLand(source, options.checked);
        const nonce = await source.nextNonce(unsigned.feePayer.body.publicKey);
        unsigned.feePayer.body.nonce = UInt32.from(nonce);
        transaction.transaction = unsigned;
        const signed = transaction.sign(options.keys);
        const hash = await source.send(signed).catch((error: unknown) => {
          // The node may have taken it, so signing it with another nonce could apply it twice.
          if (isOutage(error)) return Transaction.hash(JSON.parse(signed.toJSON()));
          throw error;
        });
        return { hash, signed, height };
      });
    } catch (error) {
      if (!(error instanceof AttestaError)) throw rejected(messageOf(error));
      if (isOutage(error) && Date.now() < deadline) continue;
      const lostTheNonce = /Invalid_nonce|Insufficient_replace_fee/.test(error.message);
      if (!lostTheNonce || ++noncesLost === NONCE_ATTEMPTS) throw error;
    }
  }
}

export async function waitForInclusion(
  source: ChainSource,
  sent: Sent,
  timeout: number,
): Promise<Receipt> {
  const { hash } = sent;
  const deadline = Date.now() + timeout;
  for (let silence = 0; ; await pause(source.pollInterval)) {
    let why = 'it is not in a block yet';
    const noteTrouble = (error: unknown): undefined => void (why = messageOf(error));
    const outcome = await source.outcome(hash).catch(noteTrouble);
    if (outcome?.status === 'included') {
      if (outcome.failures.length > 0) throw failed(hash, outcome.failures);
      return { hash, height: outcome.height };
    }
    if (outcome !== undefined) silence = outcome.status === 'unknown' ? silence + 1 : 0;
    if (silence === POLLS_WITHOUT_NEWS) {
      silence = 0;
      const end = await recover(source, sent).catch(noteTrouble);
      if (end !== undefined) throw end;
    }
    if (Date.now() >= deadline) throw unconfirmed(hash, why);
  }
}

/**
 * A node that restarts forgets its mempool while others keep theirs, so a transaction is dropped only
 * once another has its nonce. Until then it is sent again. Returns the error that ends the wait.
 */
async function recover(
  source: ChainSource,
  { hash, signed, height }: Sent,
): Promise<AttestaError | undefined> {
  const { feePayer, accountUpdates } = signed.transaction;
  const account = await source.account(feePayer.body.publicKey);
  if (account?.nonce.greaterThan(feePayer.body.nonce).toBoolean()) {
    if ((await source.outcome(hash)).status !== 'unknown') return undefined;
    if ((await source.tip()).height - height >= FINAL_DEPTH) {
      return unconfirmed(hash, 'its nonce is used, and the node no longer lists blocks so old');
    }
    const message = `transaction ${hash} will not reach a block: another transaction took its nonce`;
    return new RefusedError('TRANSACTION_DROPPED', message);
  }
  try {
    await oneAtATime(async () => {
      await source.activate();
      await assertCanLand(source, accountUpdates);
      await source.send(signed);
    });
  } catch (error) {
    if (!(error instanceof ForeseenFailure)) throw error;
    // It may be its own inclusion that changed the state.
    if ((await source.outcome(hash)).status !== 'unknown') return undefined;
    return unconfirmed(hash, 'the node lost it, and sending it again would likely waste the fee');
  }
  return undefined;
}

function unconfirmed(hash: string, why: string): InputError {
  const message = `transaction ${hash} was sent and may still be applied: ${why}`;
  return new InputError('TRANSACTION_UNCONFIRMED', message);
}
