import { PrivateKey, PublicKey, Signature } from 'o1js';
import { InputError } from '../errors.js';

export type AddressLike = PublicKey | string;
export type PrivateKeyLike = PrivateKey | string;

const ADDRESS = /^B62[1-9A-HJ-NP-Za-km-z]{52}$/;
const DID_PREFIX = /^did:(?:pkh:)?mina:(?:[a-z]+:)?/;

/** The key that `text` spells, if it is exactly a Mina address. */
export function addressIn(text: string): PublicKey | undefined {
  if (!ADDRESS.test(text)) return undefined;
  try {
    const key = PublicKey.fromBase58(text);
    return key.toBase58() === text ? key : undefined;
  } catch {
    return undefined;
  }
}

/** The key behind an address or a `did:mina:` id, if `id` is one. */
export function addressOfId(id: unknown): PublicKey | undefined {
  if (id instanceof PublicKey) return id;
  return typeof id === 'string' ? addressIn(id.trim().replace(DID_PREFIX, '')) : undefined;
}

const publicKeys = new WeakMap<PrivateKey, PublicKey>();

/** Remembered, because deriving it is a curve multiplication that an issuer would repeat. */
export function publicKeyOf(key: PrivateKey): PublicKey {
  const publicKey = publicKeys.get(key) ?? key.toPublicKey();
  publicKeys.set(key, publicKey);
  return publicKey;
}

// Neither error repeats the value: it may be a private key in the wrong place.

export function toPublicKey(address: AddressLike, name: string): PublicKey {
  const key = addressOfId(address);
  if (key === undefined) {
    throw new InputError('ADDRESS_INVALID', `${name} is not a valid Mina address (B62…)`);
  }
  return key;
}

export function toPrivateKey(key: PrivateKeyLike, name: string): PrivateKey {
  if (key instanceof PrivateKey) return key;
  try {
    if (key.length < 100) return PrivateKey.fromBase58(key.trim());
  } catch {
    // Reported below.
  }
  throw new InputError('KEY_INVALID', `${name} is not a valid Mina private key (EK…)`);
}

export function toSignature(text: string, name: string): Signature {
  try {
    const signature = text.length < 120 ? Signature.fromBase58(text) : undefined;
    if (signature?.toBase58() === text) return signature;
  } catch {
    // Reported below.
  }
  throw new InputError('SIGNATURE_MALFORMED', `${name} is not a base58 Mina signature`);
}
