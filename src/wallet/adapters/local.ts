import Client from 'mina-signer';
import { Mina } from 'o1js';
import { z } from 'zod';
import { queryGraphql } from '../../chain/graphql.js';
import { toPrivateKey, type PrivateKeyLike } from '../../core/keys.js';
import { InputError, RefusedError } from '../../errors.js';
import { encodeMinaSignature } from '../../formats/zcred/wallet-signature.js';
import { toSigner } from '../../presentation/circuit/owner.js';
import { readTransaction, type WalletAdapter } from './adapter.js';

export interface LocalWalletOptions {
  /** Default: `devnet`. */
  network?: 'mainnet' | 'devnet' | 'testnet';
  /** A Mina node's GraphQL URL. Only `sendTransaction` needs it. */
  endpoint?: string;
}

const sent = z.object({ sendZkapp: z.object({ zkapp: z.object({ hash: z.string() }) }) });

/** A key in this process. It signs whatever it is asked to, with no prompt. */
export function localWallet(
  privateKey: PrivateKeyLike,
  options: LocalWalletOptions = {},
): WalletAdapter {
  const { network = 'devnet', endpoint } = options;
  if (!['mainnet', 'devnet', 'testnet'].includes(network)) {
    throw new InputError('VALUE_INVALID', 'the network must be mainnet, devnet or testnet');
  }
  const key = toPrivateKey(privateKey, "the wallet's key").toBase58();
  const client = new Client({ network });
  const address = client.derivePublicKey(key);
  return {
    ...toSigner(key),
    name: 'Local key',
    getAddress: async () => address,
    getSubjectId: async () => ({ type: 'mina:publickey', key: address }),
    getChainId: async () => `mina:${network}`,
    sign: async ({ message }) => encodeMinaSignature(client.signMessage(message, key).signature),
    async sendTransaction(transaction) {
      if (endpoint === undefined || !URL.canParse(endpoint)) {
        throw new InputError(
          'URL_INVALID',
          "to send, give localWallet a Mina node's URL as its endpoint",
        );
      }
      const command = readTransaction(transaction);
      if (command.feePayer.feePayer !== address) {
        throw new RefusedError('OWNER_MISMATCH', "the transaction's fee payer is not this key");
      }
      if (BigInt(command.feePayer.fee) === 0n) {
        throw new InputError('VALUE_MISSING', 'the transaction has no fee');
      }
      // mina-signer and o1js each declare their own type for the same JSON.
      const { zkappCommand } = client.signZkappCommand(command as never, key).data;
      const query = Mina.Transaction.fromJSON(zkappCommand as never).toGraphqlQuery();
      return (await queryGraphql(endpoint, query, sent)).sendZkapp.zkapp;
    },
  };
}
