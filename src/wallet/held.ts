import { sha256 } from '@noble/hashes/sha2.js';
import { bytesToHex, utf8ToBytes } from '@noble/hashes/utils.js';
import { formatTime } from '../core/time.js';
import { InputError } from '../errors.js';
import { inspectCredential } from '../formats/index.js';
import { parseJson, type Json } from '../io/json.js';
import { excerpt } from '../io/text.js';
import type { Contents, CredentialRecord } from './store/contents.js';

/** A stored credential. Its signature was checked; whether to trust its issuer is a verifier's call. */
export interface HeldCredential {
  /** An Attesta credential's own id; in other formats, a hash of the credential. */
  credentialId: string;
  /** `attesta`, `mina-attestations`, `zcred` or `w3c`. */
  format: string;
  type: string | null;
  issuer: string;
  owner: string | null;
  claims: Record<string, Json>;
  /** An ISO time, or null if it does not expire. */
  expiration: string | null;
  storedAt: string;
  /** As it was issued. */
  credential: Json;
}

export function toRecord(credential: object | string): CredentialRecord {
  const { format, id, type, issuer, owner, claims, validUntil } = inspectCredential(credential);
  const text = JSON.stringify(typeof credential === 'string' ? parseJson(credential) : credential);
  return {
    // In other formats, two issuers that sign the same data give it the same id.
    credentialId: (format === 'attesta' && id) || bytesToHex(sha256(utf8ToBytes(text))),
    text,
    storedAt: formatTime(Date.now()),
    format,
    type: type ?? null,
    issuer,
    owner,
    claims,
    expiration: validUntil === undefined ? null : formatTime(validUntil),
  };
}

export function toHeld({ text, ...summary }: CredentialRecord): HeldCredential {
  return { ...summary, credential: JSON.parse(text) as Json };
}

/** Newest first; with `ids`, only those. */
export function heldIn({ credentials }: Contents, ids?: readonly string[]): HeldCredential[] {
  const stray = ids?.find((id) => !credentials.some(({ credentialId }) => credentialId === id));
  if (stray !== undefined) throw unknownId('credential', stray);
  return credentials
    .filter(({ credentialId }) => ids?.includes(credentialId) ?? true)
    .sort((a, b) => Date.parse(a.storedAt) - Date.parse(b.storedAt))
    .reverse()
    .map(toHeld);
}

export function unknownId(noun: string, id: string, hint = ''): InputError {
  const message = `the wallet has no ${noun} with the id ${excerpt(String(id))}${hint}`;
  return new InputError('ID_UNKNOWN', message);
}
