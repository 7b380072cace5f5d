/** How zcred sends a wallet's signature of a challenge. Loads no o1js. */
import { bytesToNumberLE, numberToBytesLE } from '@noble/curves/utils.js';
import { sha256 } from '@noble/hashes/sha2.js';
import { concatBytes } from '@noble/hashes/utils.js';
import { base58, createBase58check, hex } from '@scure/base';
import { InputError } from '../../errors.js';

/** What a Mina wallet's `signMessage` returns, in decimal. */
export interface MinaSignature {
  field: string;
  scalar: string;
}

const base58check = createBase58check(sha256);
const MINA_VERSION = Uint8Array.of(0x9a, 0x01);

export function encodeMinaSignature({ field, scalar }: MinaSignature): string {
  return converting('a Mina signature of field and scalar', () => {
    const halves = [field, scalar].map((half) => numberToBytesLE(BigInt(half), 32));
    return base58check.encode(concatBytes(MINA_VERSION, ...halves));
  });
}

export function decodeMinaSignature(text: string): MinaSignature {
  return converting('a base58 Mina signature', () => {
    const bytes = base58check.decode(text);
    const isSignature = MINA_VERSION.every((byte, at) => bytes[at] === byte);
    return isSignature ? minaSignatureOf(bytes.subarray(2)) : undefined;
  });
}

/** Field, then scalar, each 32 bytes little-endian. */
export function minaSignatureOf(bytes: Uint8Array): MinaSignature | undefined {
  if (bytes.length !== 64) return undefined;
  const half = (start: number): string => `${bytesToNumberLE(bytes.subarray(start, start + 32))}`;
  return { field: half(0), scalar: half(32) };
}

/** From the `0x` hex that `personal_sign` returns. */
export function encodeEthereumSignature(signature: string): string {
  return base58.encode(decodeEthereumSignature(signature));
}

/** The 65 bytes `r‖s‖v`, from base58 or from the `0x` hex that early zcred clients send. */
export function decodeEthereumSignature(text: string): Uint8Array {
  return converting('an Ethereum signature of 65 bytes', () => {
    const bytes = text.startsWith('0x') ? hex.decode(text.slice(2)) : base58.decode(text);
    return bytes.length === 65 ? bytes : undefined;
  });
}

function converting<T>(expected: string, convert: () => T | undefined): T {
  try {
    const result = convert();
    if (result !== undefined) return result;
  } catch {
    // Reported below.
  }
  throw new InputError('SIGNATURE_MALFORMED', `the signature is not ${expected}`);
}
