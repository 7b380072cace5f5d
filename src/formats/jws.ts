/** Detached Ed25519 JWS under a did:key, as zcred and SybilCenter credentials carry it. */
import { ed25519 } from '@noble/curves/ed25519.js';
import { concatBytes, utf8ToBytes } from '@noble/hashes/utils.js';
import { base58, base64urlnopad } from '@scure/base';
import { z } from 'zod';
import { InputError, RefusedError } from '../errors.js';
import { isRecord } from '../io/json.js';

const ED25519_MULTICODEC = Uint8Array.of(0xed, 0x01);
const DETACHED = /^([\w-]{1,1024})\.\.([\w-]{86})$/;
const KID = /^did:key:z(6Mk\w{44})#z\1$/;
const MAX_LEVELS = 64;

const headerSchema = z.object({
  alg: z.literal('EdDSA'),
  kid: z.string().regex(KID),
  crit: z.never().optional(),
});

export interface JwsSigner {
  did: string;
  kid: string;
  /** `header..signature` over the payload's `sortedJson`. */
  sign(payload: object): string;
}

/** A signer from a 32-byte Ed25519 secret key. */
export function jwsSigner(secretKey: Uint8Array): JwsSigner {
  const name = `z${base58.encode(concatBytes(ED25519_MULTICODEC, ed25519.getPublicKey(secretKey)))}`;
  const did = `did:key:${name}`;
  const kid = `${did}#${name}`;
  const header = encodePart({ alg: 'EdDSA', kid });
  return {
    did,
    kid,
    sign(payload) {
      const signature = ed25519.sign(signingInput(header, payload), secretKey);
      return `${header}..${base64urlnopad.encode(signature)}`;
    },
  };
}

/** Returns the did:key that signed. Anyone can make one, so compare it with a key you trust. */
export function verifyJws(jws: string, payload: object): string {
  const { header, did, publicKey, signature } = parseJws(jws);
  if (ed25519.verify(signature, signingInput(header, payload), publicKey, { zip215: false })) {
    return did;
  }
  throw new RefusedError(
    'SIGNATURE_INVALID',
    'the JWS does not match: the credential was changed after it was signed',
  );
}

/**
 * A deep copy in the key order that both formats sign: integer-like keys first, as every
 * JavaScript object holds them, then the rest by UTF-16 code unit.
 */
export function sortKeys<T>(value: T, level = 0): T {
  if (level > MAX_LEVELS) {
    throw new InputError('LIMIT_EXCEEDED', `nested more than ${MAX_LEVELS} levels deep`);
  }
  if (Array.isArray(value)) return value.map((item) => sortKeys(item, level + 1)) as T;
  if (!isRecord(value)) return value;
  const keys = Object.keys(value).sort();
  return Object.fromEntries(keys.map((key) => [key, sortKeys(value[key], level + 1)])) as T;
}

export function sortedJson(value: object): string {
  return JSON.stringify(sortKeys(value));
}

function encodePart(value: object): string {
  return base64urlnopad.encode(utf8ToBytes(sortedJson(value)));
}

function signingInput(header: string, payload: object): Uint8Array {
  return utf8ToBytes(`${header}.${encodePart(payload)}`);
}

interface ParsedJws {
  header: string;
  did: string;
  publicKey: Uint8Array;
  signature: Uint8Array;
}

function parseJws(jws: string): ParsedJws {
  try {
    const [, header, signature] = DETACHED.exec(jws) ?? [];
    const text = new TextDecoder().decode(base64urlnopad.decode(header));
    const [did, name] = headerSchema.parse(JSON.parse(text)).kid.split('#');
    const key = base58.decode(name.slice(1));
    if (ED25519_MULTICODEC.every((byte, at) => key[at] === byte) && key.length === 34) {
      return { header, did, publicKey: key.slice(2), signature: base64urlnopad.decode(signature) };
    }
  } catch {
    // Reported below.
  }
  throw new InputError('SIGNATURE_MALFORMED', 'the JWS is not a detached EdDSA JWS of a did:key');
}
