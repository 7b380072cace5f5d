import { z } from 'zod';
import { readTransaction, type WalletAdapter } from './adapter.js';
import {
  callerFor,
  signingMethods,
  type Dialect,
  type ExtensionOptions,
  type Failure,
  type MinaProvider,
} from './extension.js';
import { assertSignedForMesa, canCheckSignatures } from './signed-transaction.js';

const NANOMINA = 1e9;
const FAILURES = new Map<unknown, Failure>([
  [1001, 'WALLET_NOT_CONNECTED'],
  [1002, 'WALLET_DECLINED'],
  [20001, 'WALLET_NOT_CONNECTED'],
  [20005, 'WALLET_BUSY'],
  [20006, 'WALLET_UNSUPPORTED'],
]);

const dialect: Dialect = {
  name: 'Auro',
  // Auro rejects with its errors, but its typings say that it returns them.
  unwrap(reply) {
    if (typeof (reply as { code?: unknown } | null)?.code === 'number') throw reply;
    return reply;
  },
  failureOf: ({ code }) => FAILURES.get(code),
  spacingMs: 0,
  messageMethod: 'mina_signMessage',
  signingParams: (message) => ({ message }),
};

const knownToSignWell = new WeakSet<MinaProvider>();

export function auroWallet(provider: MinaProvider, options: ExtensionOptions = {}): WalletAdapter {
  const call = callerFor(provider, dialect, options);
  const getChainId = async (): Promise<string> => {
    const network = z.object({ networkID: z.string() });
    return (await call('mina_requestNetwork', undefined, network)).networkID;
  };
  return {
    ...signingMethods(call, dialect),
    getChainId,
    async sendTransaction(transaction) {
      const { zkappCommand, feePayer } = readTransaction(transaction);
      const fee = Number(feePayer.fee) / NANOMINA;
      // Without a fee, Auro suggests one.
      const params = {
        transaction: JSON.stringify(zkappCommand),
        feePayer: { ...(fee > 0 && { fee }), memo: feePayer.memo },
      };
      // Auro shows a signature only if it does not send, so the check takes a prompt of its own.
      const chainId = await getChainId();
      if (!knownToSignWell.has(provider) && canCheckSignatures(chainId)) {
        const signed = z.object({ signedData: z.string() });
        const trial = await call('mina_sendTransaction', { ...params, onlySign: true }, signed);
        assertSignedForMesa(trial.signedData, chainId, 'Auro', 'a version after 2.5.1');
        knownToSignWell.add(provider);
      }
      return call('mina_sendTransaction', params, z.object({ hash: z.string() }));
    },
  };
}
