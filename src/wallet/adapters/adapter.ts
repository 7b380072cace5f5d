import { z } from 'zod';
import { sha256 } from '@noble/hashes/sha2.js';
import { createBase58check } from '@scure/base';
import { InputError } from '../../errors.js';
import { parseJson } from '../../io/json.js';
import { parseWith } from '../../io/versioned.js';
import type { OwnerSigner } from '../../presentation/circuit/owner.js';

/** A proved o1js transaction, or the text of its `toJSON()`. */
export type TransactionLike = string | { toJSON(): string };

/** Whatever holds the owner's key: zcred's wallet adapter, and what proving needs. */
export interface WalletAdapter extends OwnerSigner {
  /** For people: `Auro`, `Pallad` or `Local key`. */
  readonly name: string;
  getSubjectId(): Promise<{ type: 'mina:publickey'; key: string }>;
  /** CAIP-2, such as `mina:mainnet`. */
  getChainId(): Promise<string>;
  /** Signs text for the current network. The result is base58, as zcred issuers take it. */
  sign(request: { message: string }): Promise<string>;
  /** Signs as the fee payer, with the transaction's own fee and memo, and sends it. */
  sendTransaction(transaction: TransactionLike): Promise<{ hash: string }>;
}

export interface ZkAppCommand {
  /** As o1js wrote it. */
  zkappCommand: z.infer<typeof commandSchema>;
  /** As mina-signer takes it. The fee is in nanomina. */
  feePayer: {
    feePayer: string;
    fee: string;
    nonce: string;
    validUntil: string | null;
    memo: string;
  };
}

const digits = z.string().regex(/^\d{1,20}$/);
const commandSchema = z.object({
  feePayer: z.object({
    body: z.object({
      publicKey: z.string(),
      fee: digits,
      validUntil: digits.nullable(),
      nonce: digits,
    }),
    authorization: z.string(),
  }),
  accountUpdates: z.array(z.unknown()),
  memo: z.string().max(100),
});

export function readTransaction(transaction: TransactionLike): ZkAppCommand {
  const text = typeof transaction === 'string' ? transaction : transaction?.toJSON?.();
  const zkappCommand = parseWith(commandSchema, parseJson(String(text)), 'transaction');
  const { publicKey, ...terms } = zkappCommand.feePayer.body;
  return {
    zkappCommand,
    feePayer: { feePayer: publicKey, ...terms, memo: memoText(zkappCommand.memo) },
  };
}

/** Signers take the memo as text. Encoded, it is a version, a tag, a length and padded bytes. */
function memoText(encoded: string): string {
  try {
    const [, , length, ...bytes] = createBase58check(sha256).decode(encoded);
    return new TextDecoder().decode(Uint8Array.from(bytes.slice(0, length)));
  } catch {
    throw new InputError('FORMAT_INVALID', 'invalid transaction at memo: not a base58 memo');
  }
}
