import { numberToBytesLE } from '@noble/curves/utils.js';
import { sha256 } from '@noble/hashes/sha2.js';
import { createBase58check } from '@scure/base';

const base58check = createBase58check(sha256);
const VERSION_BYTES = { ledger: 5, receiptChain: 12, epochSeed: 13, state: 16 };

/** A field element as the daemon writes each kind of hash. o1js does not export its encoders. */
export function encodeHash(kind: keyof typeof VERSION_BYTES, element: bigint): string {
  return base58check.encode(Uint8Array.of(VERSION_BYTES[kind], 1, ...numberToBytesLE(element, 32)));
}
