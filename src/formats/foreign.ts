/** What the kinds for other systems' credentials have in common. */
import { Field, Provable, PublicKey, Signature } from 'o1js';
import { z } from 'zod';
import { hashText } from '../core/hash.js';
import type { Claim } from '../credential/claims.js';
import { joinPath } from '../credential/path.js';
import { InputError, RefusedError } from '../errors.js';
import { isSignatureValid, toCurveKey } from '../gadgets/curve.js';
import { excerpt } from '../io/text.js';
import type { AttestedFields } from '../spec/attestations/kind.js';
import {
  isRecordType,
  membersOfType,
  type LeafType,
  type ValueType,
} from '../spec/types/value-type.js';

/**
 * The credential types that a registry grants for these formats. They are fixed, so a grant for
 * one of an issuer's own types never admits a signature that does not cover that type.
 */
export const ForeignType = {
  minaAttestations: 'format:mina-attestations',
  zcred: 'format:zcred',
} as const;

/** The guarantees of an Attesta credential that another format may lack. */
export const WEAKNESSES = [
  'bare-signature',
  'no-credential-type',
  'no-expiry',
  'no-revocation',
  'raw-text',
  'unsigned-names',
  'unsigned-types',
] as const;
export type Weakness = (typeof WEAKNESSES)[number];

/** The weaknesses that apply to one attestation, each with its sentence for the owner. */
export type Caveats = Partial<Record<Weakness, string>>;

export const COMMON_CAVEATS = {
  'bare-signature':
    "The issuer signs one bare number, so whoever can get the issuer's key to sign a number of their choice can forge a credential.",
  'no-revocation':
    'The format has no revocation. A credential that its issuer withdrew still counts, unless its hash is revoked in an Attesta registry.',
} satisfies Caveats;

export const SIGNATURE_ROWS = 550;

export const acceptSchema = z.array(z.enum(WEAKNESSES)).max(64).default([]);

/** The weaknesses that apply, in one order, once `accept` is seen to list them all. */
export function requireAccepted(caveats: Caveats, accept: readonly Weakness[]): Weakness[] {
  const needed = WEAKNESSES.filter((weakness) => caveats[weakness] !== undefined);
  const missing = needed.filter((weakness) => !accept.includes(weakness));
  if (missing.length === 0) return needed;
  throw new InputError(
    'WEAKNESS_NOT_ACCEPTED',
    `this format guarantees less than an Attesta credential; to allow that, add to accept: '${missing.join("', '")}'`,
  );
}

export function requireRecord(shape: ValueType): void {
  if (!isRecordType(shape)) unreadable([], 'must be an object of attributes');
}

/** Proves that some key signed `hash` alone. The core decides whether that key is trusted. */
export function constrainIssued(
  type: string,
  hash: Field,
  signed: () => { issuer: PublicKey; signature: Signature },
): AttestedFields['issued'] {
  const issuer = Provable.witness(PublicKey, () => signed().issuer);
  const signature = Provable.witness(Signature, () => signed().signature);
  isSignatureValid(signature, toCurveKey(issuer), [hash]).assertTrue(
    "the issuer's signature is invalid",
  );
  return { issuer, type: Field(hashText(type)), id: hash };
}

/** Claims in the form of `shape`, from the claim at each of its leaves. */
export function claimsFor(
  shape: ValueType,
  claimAt: (path: string[], type: LeafType) => Claim,
  path: string[] = [],
): Claim {
  const members = membersOfType(shape);
  if (members === undefined) return claimAt(path, shape as LeafType);
  const claims = members.map(([key, type]) => [key, claimsFor(type, claimAt, [...path, key])]);
  return isRecordType(shape) ? Object.fromEntries(claims) : claims.map(([, claim]) => claim);
}

/** Attesta hashes text in NFC, so no output or constant could stand for another spelling. */
export function requireNormalized(text: string, path: string[]): string {
  return text === text.normalize('NFC') ? text : unfit(path, 'is text that is not in Unicode NFC');
}

/** The Spec asks for something that the format cannot give. */
export function unreadable(path: readonly string[], problem: string): never {
  throw new InputError('SPEC_INVALID', `${excerpt(joinPath(path)) || 'the shape'} ${problem}`);
}

/** This credential cannot answer the Spec. `problem` never holds the value. */
export function unfit(path: readonly string[], problem: string): never {
  throw new RefusedError(
    'CREDENTIAL_UNFIT',
    `${excerpt(joinPath(path)) || 'the credential'} ${problem}`,
  );
}
