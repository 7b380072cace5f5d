/** Transactions that are proved now and sent later, or sent again. */
import { AccountUpdate, Mina, PrivateKey, UInt32 } from 'o1js';
import { GatedClient } from '../../../src/chain/index.js';
import { MINA, type gatedWorld } from '../../support/gated.js';

export type World = Awaited<ReturnType<typeof gatedWorld>>;
export type Held = Awaited<ReturnType<typeof hold>>;

/** Another client of the same zkApp. */
export const clientLike = (client: GatedClient<any>, options: object) =>
  new GatedClient<any>({
    source: client.source,
    network: client.network,
    address: client.address,
    contract: client.instance().constructor,
    ...options,
  });

/** Keeps the transaction that `work` makes, with a fee payer of its own. Sending gives the failures. */
export async function hold(
  world: World,
  client: GatedClient<any>,
  work: (relayer: GatedClient<any>) => Promise<unknown>,
) {
  const { source } = client;
  const feePayer = PrivateKey.random();
  const sender = feePayer.toPublicKey();
  world.blockchain.addAccount(sender, String(10n * MINA));
  const caught: { transaction?: any; signers?: readonly PrivateKey[] } = {};
  const send = (transaction: unknown) => {
    caught.transaction = transaction;
    return Promise.reject(new Error('held'));
  };
  const relayer = clientLike(client, { source: { ...source, send }, feePayer });
  const sendFunded = relayer.sendFunded.bind(relayer);
  relayer.sendFunded = (build, signers) => sendFunded(build, (caught.signers = signers));
  await work(relayer).catch((error) => caught.transaction ?? Promise.reject(error));

  async function failuresOf(transaction: any) {
    const outcome = await source.outcome(await source.send(transaction));
    return outcome.status === 'included' ? outcome.failures.join(' ') : outcome.status;
  }

  /** Lifts the proved updates into a new transaction, signed again with every key that they need. */
  async function replay() {
    const lifted = await Mina.transaction(sender, async () => {});
    lifted.transaction.feePayer.body.nonce = UInt32.from(await source.nextNonce(sender));
    // The first update paid for new accounts, which exist by now.
    const updates: AccountUpdate[] = caught.transaction.transaction.accountUpdates.slice(1);
    lifted.transaction.accountUpdates = updates.map((update) => {
      const copy = AccountUpdate.clone(update);
      if (copy.body.authorizationKind.isSigned.toBoolean()) {
        copy.lazyAuthorization = { kind: 'lazy-signature' };
      }
      return copy;
    });
    return failuresOf(lifted.sign([feePayer, ...(caught.signers ?? [])]));
  }

  return { send: () => failuresOf(caught.transaction), replay };
}
