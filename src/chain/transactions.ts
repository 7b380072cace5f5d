import { AccountUpdate, Mina, UInt64, type Field, type PrivateKey, type PublicKey } from 'o1js';
import { signWholeTransaction } from '../../contracts/gadgets/authority.js';
import { toPrivateKey, type PrivateKeyLike } from '../core/keys.js';
import { AttestaError, InputError, messageOf, RefusedError } from '../errors.js';
import { excerpt } from '../io/text.js';
import { oneAtATime } from '../presentation/provers/prover.js';
import { signAndSend, waitForInclusion, type Proved, type Receipt, type Sent } from './delivery.js';
import { isOutage } from './failures.js';
import { assertCanLand } from './landing.js';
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
  /** Milliseconds to wait for inclusion, or for a node that went away. Default: 30 minutes. */
  timeout?: number;
  progress?: StepReporter;
}

export type { Proved, Receipt };

export const DEFAULT_FEE = 100_000_000n;
export const ACCOUNT_FEE = 1_000_000_000n;
const DEFAULT_TIMEOUT_MS = 30 * 60_000;

/** Builds, proves, signs and sends a transaction, and resolves once a block has applied it. */
export async function transact(
  source: ChainSource,
  options: SendOptions & { fundsAccounts?: boolean },
  build: () => Promise<void>,
): Promise<Receipt> {
  const {
    fee = DEFAULT_FEE,
    signers = [],
    timeout = DEFAULT_TIMEOUT_MS,
    progress = silently,
  } = options;
  const feePayer = toPrivateKey(options.feePayer, 'the fee payer');
  await assertFunded(source, feePayer, fee);
  const transaction = await progress('Proving the transaction', () =>
    oneAtATime(async () => {
      const unproved = await draft(source, { sender: feePayer.toPublicKey(), fee }, build);
      await assertCanLand(source, unproved.transaction.accountUpdates);
      if (options.fundsAccounts) await fundNewAccounts(source, unproved, feePayer, fee);
      return unproved.prove().catch(refusedByContract);
    }),
  );
  const [keys, checked] = [[feePayer, ...signers], transaction.transaction.accountUpdates];
  const sent = await signAndSend(source, transaction, { keys, checked, timeout });
  return progress(`Waiting for ${sent.hash}`, () => waitForInclusion(source, sent, timeout));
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
  const updates = transactions.flatMap(({ transaction }) => transaction.accountUpdates);
  const sent: Sent[] = [];
  const errors: unknown[] = [];
  try {
    for (const transaction of transactions) {
      await assertFunded(source, feePayer, fee);
      // Each rests on those before it, so all are checked together, before the first is sent.
      const checked = sent.length === 0 ? updates : [];
      sent.push(await signAndSend(source, transaction, { keys: [feePayer], checked, timeout }));
    }
  } catch (error) {
    errors.push(error);
  }
  for (const each of sent) {
    try {
      onApplied(
        await progress(`Waiting for ${each.hash}`, () => waitForInclusion(source, each, timeout)),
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
    `the fee payer ${address.toBase58()} has ${Number(balance) / 1e9} MINA and needs ${Number(amount) / 1e9}; fund it first (a localnet takes --fund ADDRESS)`,
  );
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
    while (await isWaiting().catch((error: unknown) => isOutage(error) || Promise.reject(error))) {
      if (Date.now() >= deadline) {
        const message = `an earlier transaction of ${address.toBase58()} is not in a block yet`;
        throw new InputError('TRANSACTION_UNCONFIRMED', message);
      }
      await pause(source.pollInterval);
    }
  });
}
