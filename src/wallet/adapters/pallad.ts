import { z } from 'zod';
import { readTransaction, type WalletAdapter } from './adapter.js';
import {
  callerFor,
  signingMethods,
  type Dialect,
  type ExtensionOptions,
  type MinaProvider,
} from './extension.js';
import { assertSignedForMesa } from './signed-transaction.js';

const dialect: Dialect = {
  name: 'Pallad',
  unwrap(reply) {
    const { result, error } = (reply ?? {}) as { result?: unknown; error?: unknown };
    if (error) throw error;
    return result;
  },
  // The number starts the message, and Pallad may wrap it in 4100, which stands for any failure.
  failureOf({ message }) {
    const code = /^(?:4100 - )*(\d{4}) - /.exec(String(message))?.[1];
    if (code === '4001') return 'WALLET_DECLINED';
    return code === '4200' ? 'WALLET_UNSUPPORTED' : undefined;
  },
  // Pallad debounces all of its methods together by 300 ms, which drops one of two close calls.
  spacingMs: 320,
  messageMethod: 'mina_sign',
  signingParams: (message) => [message],
};

const receipt = z.union([
  z.object({ hash: z.string() }),
  z.string().transform((hash) => ({ hash })),
]);

export function palladWallet(
  provider: MinaProvider,
  options: ExtensionOptions = {},
): WalletAdapter {
  const call = callerFor(provider, dialect, options);
  const getChainId = (): Promise<string> => call('mina_networkId', undefined, z.string());
  return {
    ...signingMethods(call, dialect),
    getChainId,
    // Pallad sends only what is signed already, so this takes two prompts.
    async sendTransaction(transaction) {
      const { zkappCommand } = readTransaction(transaction);
      const command = { zkappCommand, feePayer: zkappCommand.feePayer.body };
      const signed = z.object({ data: z.looseObject({}) });
      const { data } = await call('mina_signTransaction', [{ command }], signed);
      assertSignedForMesa(data, await getChainId(), 'Pallad', 'a version');
      return call('mina_sendTransaction', [{ input: data }, 'zkapp'], receipt);
    },
  };
}
