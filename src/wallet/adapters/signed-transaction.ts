import Client from 'mina-signer';
import { RefusedError } from '../../errors.js';
import { readTransaction } from './adapter.js';

const DOMAINS = new Map<string, 'mainnet' | 'devnet'>([
  ['mina:mainnet', 'mainnet'],
  ['mina:devnet', 'devnet'],
  ['mina:testnet', 'devnet'],
]);

/** Other chains sign under domains of their own. */
export function canCheckSignatures(chainId: string): boolean {
  return DOMAINS.has(chainId);
}

/**
 * mina-signer 3 signs an o1js 3 transaction wrongly and reports no error. `signed` is a wallet's
 * `{ zkappCommand }`, or the JSON text of that.
 */
export function assertSignedForMesa(
  signed: unknown,
  chainId: string,
  wallet: string,
  needed: string,
): void {
  const network = DOMAINS.get(chainId);
  if (network === undefined || isValid(signed, network)) return;
  throw new RefusedError(
    'WALLET_UNSUPPORTED',
    `${wallet}'s signature on the transaction is invalid, so nothing was sent; it takes ${needed} that supports Mina's Mesa upgrade (mina-signer 4)`,
  );
}

function isValid(signed: unknown, network: 'mainnet' | 'devnet'): boolean {
  try {
    const data = typeof signed === 'string' ? JSON.parse(signed) : signed;
    const { zkappCommand } = readTransaction(JSON.stringify(data.zkappCommand));
    const { body, authorization: signature } = zkappCommand.feePayer;
    return new Client({ network }).verifyZkappCommand({
      data,
      publicKey: body.publicKey,
      signature,
    });
  } catch {
    return false;
  }
}
