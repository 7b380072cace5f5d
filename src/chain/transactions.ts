import {
  AccountUpdate,
  Mina,
  UInt32,
  UInt64,
  type Field,
  type PrivateKey,
  type PublicKey,
} from 'o1js';
import { signWholeTransaction } from '../../contracts/gadgets/authority.js';
import { toPrivateKey, type PrivateKeyLike } from '../core/keys.js';
import { AttestaError, InputError, messageOf, RefusedError } from '../errors.js';
import { excerpt } from '../io/text.js';
import { oneAtATime } from '../presentation/provers/prover.js';
import { failed, rejected } from './failures.js';
import { pause, type ChainSource } from './source.js';

/** Runs a slow step under a label. The command line shows these on a terminal. */
export type StepReporter = <T>(label: string, work: () => Promise<T>) => Promise<T>;

export const silently: StepReporter = (_label, work) => work();

export interface SendOptions {
  feePayer: PrivateKeyLike;
  /** In nanomina. Default: 0.1 MINA. */
  fee?: bigint;
  /** Keys that the transaction needs besides the fee payer's. */
  signers?: readonly PrivateKey[];
  /** Milliseconds to wait for inclusion. Default: 30 minutes. */
  timeout?: number;
  progress?: StepReporter;
}

/** A transaction that is in a block and was applied. */
export interface Receipt {
  hash: string;
  height: number;
}

export type Proved = Mina.Transaction<true, false>;

export const DEFAULT_FEE = 100_000_000n;
export const ACCOUNT_FEE = 1_000_000_000n;
const DEFAULT_TIMEOUT_MS = 30 * 60_000;
const NONCE_ATTEMPTS = 5;
/** Behind a load balancer, one node may not have heard of a transaction that another took. */
const POLLS_WITHOUT_NEWS = 12;

/** Builds, proves, signs and sends a transaction, and resolves once a block has applied it. */
export async function transact(
  source: ChainSource,
  options: SendOptions & { fundsAccounts?: boolean },
  build: () => Promise<void>,
): Promise<Receipt> {
  const { fee = DEFAULT_FEE, signers = [], progress = silently } = options;
  const feePayer = toPrivateKey(options.feePayer, 'the fee payer');
  await assertFunded(source, feePayer, fee);
  const transaction = await progress('Proving the transaction', () =>
    oneAtATime(async () => {
      const unproved = await draft(source, { sender: feePayer.toPublicKey(), fee }, build);
      if (options.fundsAccounts) await fundNewAccounts(source, unproved, feePayer, fee);
      return unproved.prove().catch(refusedByContract);
    }),
  );
  const hash = await signAndSend(source, transaction, [feePayer, ...signers]);
  return progress(`Waiting for ${hash}`, () =>
    waitForInclusion(source, hash, options.timeout ?? DEFAULT_TIMEOUT_MS),
  );
}

/** Proves a transaction as if a zkApp had the state that earlier ones, not yet sent, will leave. */
export function proveOnState(
  source: ChainSource,
  { feePayer, fee = DEFAULT_FEE }: SendOptions,
  { address, appState }: { address: PublicKey; appState: Field[] },
  build: () => Promise<void>,
): Promise<Proved> {
  const sender = toPrivateKey(feePayer, 'the fee payer').toPublicKey();
  return oneAtATime(async () => {
    await source.activate();
    // o1js reads a contract's state from the active instance, both to build and to prove.
    const real = Mina.activeInstance;
    const getAccount: typeof real.getAccount = (publicKey, tokenId) => {
      const account = real.getAccount(publicKey, tokenId);
      const isIt = account.publicKey.equals(address).toBoolean();
      return isIt && account.zkapp
        ? { ...account, zkapp: { ...account.zkapp, appState } }
        : account;
    };
    Mina.setActiveInstance({ ...real, getAccount });
    try {
      return await (await Mina.transaction({ sender, fee: UInt64.from(fee) }, build)).prove();
    } catch (error) {
      return refusedByContract(error);
    } finally {
      Mina.setActiveInstance(real);
    }
  });
}

/** Sends with consecutive nonces, and then waits. It throws only once all that it sent has ended. */
export async function sendBackToBack(
  source: ChainSource,
  options: SendOptions,
  transactions: readonly Proved[],
  onApplied: (receipt: Receipt) => void,
): Promise<void> {
  const { fee = DEFAULT_FEE, timeout = DEFAULT_TIMEOUT_MS, progress = silently } = options;
  const feePayer = toPrivateKey(options.feePayer, 'the fee payer');
  const hashes: string[] = [];
  const errors: unknown[] = [];
  try {
    for (const transaction of transactions) {
      await assertFunded(source, feePayer, fee);
      hashes.push(await signAndSend(source, transaction, [feePayer]));
    }
  } catch (error) {
    errors.push(error);
  }
  for (const hash of hashes) {
    try {
      onApplied(
        await progress(`Waiting for ${hash}`, () => waitForInclusion(source, hash, timeout)),
      );
    } catch (error) {
      // One whose end is unknown holds back all that follow it.
      if (!(error instanceof RefusedError)) throw error;
      errors.push(error);
    }
  }
  if (errors.length > 0) throw errors[0];
}

/** Runs the contracts' checks without proving. Call it inside `oneAtATime`. */
export async function draft(
  source: ChainSource,
  { sender, fee = DEFAULT_FEE }: { sender: PublicKey; fee?: bigint },
  build: () => Promise<void>,
): Promise<Mina.Transaction<false, false>> {
  await source.activate();
  return Mina.transaction({ sender, fee: UInt64.from(fee) }, build).catch(refusedByContract);
}

/** Markers, tickets, recipients and signers that have no account yet. */
async function fundNewAccounts(
  source: ChainSource,
  { transaction }: Mina.Transaction<false, false>,
  feePayer: PrivateKey,
  fee: bigint,
): Promise<void> {
  const touched = new Map(
    transaction.accountUpdates.map((it) => [`${it.publicKey.toBase58()} ${it.tokenId}`, it]),
  );
  let cost = 0n;
  for (const { publicKey, tokenId } of touched.values()) {
    if ((await source.account(publicKey, tokenId)) === undefined) cost += ACCOUNT_FEE;
  }
  if (cost === 0n) return;
  await assertFunded(source, feePayer, fee + cost);
  const funding = AccountUpdate.default(feePayer.toPublicKey());
  funding.balance.subInPlace(UInt64.from(cost));
  signWholeTransaction(funding);
  transaction.accountUpdates.unshift(funding);
}

/** Checked before the slow work, so that an empty account fails at once. */
export async function assertFunded(
  source: ChainSource,
  feePayer: PrivateKey,
  amount: bigint,
): Promise<void> {
  const address = feePayer.toPublicKey();
  const balance = (await source.account(address))?.balance.toBigInt() ?? 0n;
  if (balance >= amount) return;
  throw new InputError(
    'FEE_PAYER_UNFUNDED',
    `the fee payer ${address.toBase58()} has ${Number(balance) / 1e9} MINA and needs ${Number(amount) / 1e9}; fund it first`,
  );
}

/** No proof covers the fee payer's nonce, so it is chosen last and can be chosen again. */
async function signAndSend(
  source: ChainSource,
  transaction: Proved,
  keys: PrivateKey[],
): Promise<string> {
  const unsigned = transaction.transaction;
  for (let attempt = 1; ; attempt++) {
    try {
      return await oneAtATime(async () => {
        await source.activate();
        const nonce = await source.nextNonce(unsigned.feePayer.body.publicKey);
        unsigned.feePayer.body.nonce = UInt32.from(nonce);
        transaction.transaction = unsigned;
        return source.send(transaction.sign(keys));
      });
    } catch (error) {
      if (!(error instanceof AttestaError)) throw rejected(messageOf(error));
      const lostTheNonce = /Invalid_nonce|Insufficient_replace_fee/.test(error.message);
      if (!lostTheNonce || attempt === NONCE_ATTEMPTS) throw error;
      await pause(source.pollInterval);
    }
  }
}

async function waitForInclusion(
  source: ChainSource,
  hash: string,
  timeout: number,
): Promise<Receipt> {
  const deadline = Date.now() + timeout;
  for (let silence = 0; ; await pause(source.pollInterval)) {
    const outcome = await source.outcome(hash).catch((error: unknown) => ({
      status: 'unreachable' as const,
      reason: messageOf(error),
    }));
    if (outcome.status === 'included') {
      if (outcome.failures.length > 0) throw failed(hash, outcome.failures);
      return { hash, height: outcome.height };
    }
    silence = outcome.status === 'pending' ? 0 : silence + 1;
    const isLost = silence >= POLLS_WITHOUT_NEWS;
    if (isLost && outcome.status === 'unknown') {
      const message = `transaction ${hash} left the mempool without reaching a block`;
      throw new RefusedError('TRANSACTION_DROPPED', message);
    }
    if (isLost || Date.now() >= deadline) {
      const why = outcome.status === 'unreachable' ? outcome.reason : 'it is not in a block yet';
      const message = `transaction ${hash} was sent and may still be applied: ${why}`;
      throw new InputError('TRANSACTION_UNCONFIRMED', message);
    }
  }
}

function refusedByContract(error: unknown): never {
  if (error instanceof AttestaError) throw error;
  const reason = excerpt(messageOf(error).split('\n')[0], 200);
  throw new RefusedError('CONTRACT_REFUSED', `the contract refuses: ${reason}`, { cause: error });
}

/** Resolves once none of the account's transactions waits in the mempool. */
export async function waitForMempool(
  source: ChainSource,
  address: PublicKey,
  { timeout = DEFAULT_TIMEOUT_MS, progress = silently }: Pick<SendOptions, 'timeout' | 'progress'>,
): Promise<void> {
  const isWaiting = async (): Promise<boolean> => {
    const account = await source.account(address);
    return account !== undefined && (await source.nextNonce(address)) > account.nonce.toBigint();
  };
  if (!(await isWaiting())) return;
  const deadline = Date.now() + timeout;
  await progress("Waiting for the fee payer's earlier transactions", async () => {
    while (await isWaiting()) {
      if (Date.now() >= deadline) {
        const message = `an earlier transaction of ${address.toBase58()} is not in a block yet`;
        throw new InputError('TRANSACTION_UNCONFIRMED', message);
      }
      await pause(source.pollInterval);
    }
  });
}
