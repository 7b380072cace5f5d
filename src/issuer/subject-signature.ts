/** Each chain's way of signing a text message with a wallet. */
import { ed25519 } from '@noble/curves/ed25519.js';
import { secp256k1 } from '@noble/curves/secp256k1.js';
import { equalBytes, numberToBytesLE } from '@noble/curves/utils.js';
import { ripemd160 } from '@noble/hashes/legacy.js';
import { sha256 } from '@noble/hashes/sha2.js';
import { keccak_256 } from '@noble/hashes/sha3.js';
import { concatBytes, utf8ToBytes } from '@noble/hashes/utils.js';
import { base58, base64, hex } from '@scure/base';
import Client from 'mina-signer';
import { RefusedError } from '../errors.js';
import {
  decodeEthereumSignature,
  decodeMinaSignature,
  minaSignatureOf,
} from '../formats/zcred/wallet-signature.js';
import type { Protocol } from './session.js';
import { bitcoinAddress, type Family, type Subject } from './subject.js';

type Verify = (subject: Subject, message: string, signature: string, protocol: Protocol) => boolean;

const MINA_BASE64_LENGTH = 88;

const VERIFY: Record<Family, Verify> = {
  mina({ address, chainId }, message, text) {
    const isRaw = text.length === MINA_BASE64_LENGTH;
    const signature = isRaw ? minaSignatureOf(base64.decode(text)) : decodeMinaSignature(text);
    const client = new Client({ network: chainId === 'mina:mainnet' ? 'mainnet' : 'testnet' });
    return !!signature && client.verifyMessage({ publicKey: address, data: message, signature });
  },

  ethereum({ address }, message, text, protocol) {
    const signature = protocol === 'zcred' ? decodeEthereumSignature(text) : base64.decode(text);
    if (signature.length !== 65 || ![0, 1, 27, 28].includes(signature[64])) return false;
    const body = utf8ToBytes(message);
    const prefix = utf8ToBytes(`\x19Ethereum Signed Message:\n${body.length}`);
    const digest = keccak_256(concatBytes(prefix, body));
    const key = recoverKey(signature.subarray(0, 64), signature[64] % 27, digest, false);
    return `0x${hex.encode(keccak_256(key.subarray(1)).subarray(12))}` === address.toLowerCase();
  },

  solana({ address }, message, text) {
    const key = base58.decode(address);
    return ed25519.verify(base64.decode(text), utf8ToBytes(message), key, { zip215: false });
  },

  // BIP 137. The address decides the script, since wallets disagree on the header's segwit bits.
  bitcoin({ address }, message, text) {
    const signature = base64.decode(text);
    const flags = signature[0] - 27;
    const expected = bitcoinAddress(address);
    if (signature.length !== 65 || flags < 0 || flags > 15 || expected === undefined) return false;
    const framed = ['Bitcoin Signed Message:\n', message].map(utf8ToBytes).map(withLength);
    const digest = sha256(sha256(concatBytes(...framed)));
    const keyHash = hash160(recoverKey(signature.subarray(1), flags & 3, digest, flags >= 4));
    const script = concatBytes(Uint8Array.of(0x00, 0x14), keyHash);
    return equalBytes(expected.hash, expected.isScript ? hash160(script) : keyHash);
  },
};

export function assertSignedBy(...[subject, ...signed]: Parameters<Verify>): void {
  try {
    if (VERIFY[subject.family](subject, ...signed)) return;
  } catch {
    // Text that does not decode, or a point off the curve, is one more wrong signature.
  }
  throw new RefusedError(
    'SIGNATURE_INVALID',
    `the signature is not the subject's signature of the challenge message on ${subject.chainId}`,
  );
}

function recoverKey(
  signature: Uint8Array,
  recovery: number,
  digest: Uint8Array,
  compressed: boolean,
): Uint8Array {
  const parsed = secp256k1.Signature.fromBytes(signature).addRecoveryBit(recovery);
  return parsed.recoverPublicKey(digest).toBytes(compressed);
}

function hash160(bytes: Uint8Array): Uint8Array {
  return ripemd160(sha256(bytes));
}

/** Bitcoin's length prefix. A challenge message is far below 64 KiB. */
function withLength(bytes: Uint8Array): Uint8Array {
  const length = bytes.length < 0xfd ? [bytes.length] : [0xfd, ...numberToBytesLE(bytes.length, 2)];
  return concatBytes(Uint8Array.from(length), bytes);
}
