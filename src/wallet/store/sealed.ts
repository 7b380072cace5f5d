/** The encrypted form of a wallet and of its export: scrypt, then XChaCha20-Poly1305. */
import { xchacha20poly1305 } from '@noble/ciphers/chacha.js';
import { scryptAsync } from '@noble/hashes/scrypt.js';
import { randomBytes } from '@noble/hashes/utils.js';
import { base64 } from '@scure/base';
import { z } from 'zod';
import { InputError, RefusedError } from '../../errors.js';
import { canonicalJson } from '../../io/json.js';
import { parseVersioned } from '../../io/versioned.js';

export type SealedNoun = 'wallet' | 'wallet-export';
export type Sealed = z.infer<typeof sealedSchema> & { noun: SealedNoun };

/** A key, with the public values from which the passphrase makes it again. */
export interface SealingKey {
  kdf: Sealed['kdf'];
  secret: Uint8Array;
}

/** 128 MiB for each guess. */
export const DEFAULT_LOG_N = 17;
const MIN_PASSPHRASE_LENGTH = 8;
const VERSION = 1;

const sealedSchema = z.strictObject({
  kdf: z.strictObject({
    name: z.literal('scrypt'),
    // Bounded, so that a stranger's file cannot ask for all the memory.
    logN: z.int().min(1).max(19),
    r: z.literal(8),
    p: z.literal(1),
    salt: z.base64().length(24),
    /** More of scrypt's output, which tells a wrong passphrase from damaged data. */
    check: z.base64().length(24),
  }),
  cipher: z.literal('xchacha20-poly1305'),
  nonce: z.base64().length(32),
  data: z.string(),
});

export async function newKey(passphrase: string, logN: number): Promise<SealingKey> {
  if (typeof passphrase !== 'string' || [...passphrase].length < MIN_PASSPHRASE_LENGTH) {
    throw new InputError(
      'PASSPHRASE_TOO_SHORT',
      `a passphrase needs at least ${MIN_PASSPHRASE_LENGTH} characters`,
    );
  }
  return derive(passphrase, logN, base64.encode(randomBytes(16)));
}

export async function keyFor({ kdf, noun }: Sealed, passphrase: string): Promise<SealingKey> {
  const key = typeof passphrase === 'string' && (await derive(passphrase, kdf.logN, kdf.salt));
  if (key && key.kdf.check === kdf.check) return key;
  throw new RefusedError('PASSPHRASE_WRONG', `wrong passphrase for this ${inWords(noun)}`);
}

export function seal(noun: SealedNoun, { kdf, secret }: SealingKey, value: unknown): string {
  const nonce = randomBytes(24);
  const plain = new TextEncoder().encode(JSON.stringify(value));
  const data = xchacha20poly1305(secret, nonce, associatedData(noun, kdf)).encrypt(plain);
  const sealed = {
    format: `attesta-${noun}`,
    version: VERSION,
    kdf,
    cipher: 'xchacha20-poly1305',
    nonce: base64.encode(nonce),
    data: base64.encode(data),
  };
  return `${JSON.stringify(sealed, null, 2)}\n`;
}

export function parseSealed(noun: SealedNoun, text: string): Sealed {
  if (text.slice(0, 8).includes('\0')) {
    throw new InputError(
      'ENCODING_UNKNOWN',
      `this ${inWords(noun)} is UTF-16; pass its bytes, not text`,
    );
  }
  let json: unknown;
  try {
    // Not parseJson, whose size limit would lock the owner out of a wallet that outgrew it.
    json = JSON.parse(text.replace(/^\uFEFF/, ''));
  } catch {
    throw new InputError('STORE_INVALID', `this is not a ${inWords(noun)}, or it was cut short`);
  }
  return { ...parseVersioned(noun, VERSION, sealedSchema, json), noun };
}

export function unseal({ noun, kdf, nonce, data }: Sealed, { secret }: SealingKey): unknown {
  try {
    const cipher = xchacha20poly1305(secret, base64.decode(nonce), associatedData(noun, kdf));
    return JSON.parse(new TextDecoder().decode(cipher.decrypt(base64.decode(data))));
  } catch {
    throw new InputError(
      'STORE_INVALID',
      `this ${inWords(noun)} is damaged; restore it from a copy`,
    );
  }
}

async function derive(passphrase: string, logN: number, salt: string): Promise<SealingKey> {
  const shape = { r: 8, p: 1 } as const;
  // Keyboards spell one character in different ways.
  const password = passphrase.normalize('NFKC');
  const bytes = await scryptAsync(password, salt, { N: 2 ** logN, ...shape, dkLen: 48 });
  const check = base64.encode(bytes.subarray(32));
  return { kdf: { name: 'scrypt', logN, ...shape, salt, check }, secret: bytes.subarray(0, 32) };
}

function associatedData(noun: SealedNoun, kdf: Sealed['kdf']): Uint8Array {
  return new TextEncoder().encode(
    canonicalJson({ format: `attesta-${noun}`, version: VERSION, kdf }),
  );
}

function inWords(noun: SealedNoun): string {
  return noun.replace('-', ' ');
}
