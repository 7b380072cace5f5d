/**
 * W3C credentials as SybilCenter signs them. Despite the proof's name there is no JSON-LD
 * canonicalisation: the JWS is over the credential without `proof`, as JSON with sorted keys.
 */
import { z } from 'zod';
import { LATEST_TIME, toTime } from '../../core/time.js';
import { InputError, RefusedError } from '../../errors.js';
import { isRecord, type Json } from '../../io/json.js';
import { parseWith } from '../../io/versioned.js';
import { sortKeys, verifyJws, type JwsSigner } from '../jws.js';
import type { CredentialSummary } from '../summary.js';

export interface W3cCredential<Subject = { [key: string]: Json }> {
  '@context': string[];
  type: string[];
  issuer: { id: string };
  credentialSubject: Subject & { id: string };
  issuanceDate: string;
  expirationDate?: string;
  proof: {
    type: 'JsonWebSignature2020';
    created: string;
    proofPurpose: 'assertionMethod';
    verificationMethod: string;
    jws: string;
  };
}

export interface W3cContent {
  type: string;
  credentialSubject: W3cCredential['credentialSubject'];
  issuanceDate: string;
  expirationDate?: string;
}

const DIALECT =
  "of W3C proofs, only SybilCenter's dialect of JsonWebSignature2020 is read (a did:key's JWS over sorted JSON), not the standard one over JSON-LD";

const subjectSchema = z.looseObject({ id: z.string().nullish() });

export const w3cSchema = z.looseObject({
  '@context': z.union([z.string(), z.array(z.unknown())]),
  type: z.union([z.string(), z.array(z.string())]),
  issuer: z.union([z.string(), z.looseObject({ id: z.string() })]),
  credentialSubject: z.union([subjectSchema, z.array(subjectSchema)]).nullish(),
  issuanceDate: z.string(),
  expirationDate: z.string().nullish(),
  validFrom: z.string().nullish(),
  validUntil: z.string().nullish(),
  proof: z.looseObject({ type: z.literal('JsonWebSignature2020'), jws: z.string() }),
});

/** True if `json` is meant to be a signed W3C credential, valid or not. */
export function isW3c(json: unknown): boolean {
  return isRecord(json) && 'proof' in json && ('credentialSubject' in json || '@context' in json);
}

export function signW3c({ type, ...content }: W3cContent, signer: JwsSigner): W3cCredential {
  // SybilCenter's verifier does not sort, so the keys go out in the order that was signed.
  const body = sortKeys({
    '@context': ['https://www.w3.org/2018/credentials/v1'],
    type: ['VerifiableCredential', type],
    issuer: { id: signer.did },
    ...content,
  });
  return {
    ...body,
    proof: {
      type: 'JsonWebSignature2020',
      created: content.issuanceDate,
      proofPurpose: 'assertionMethod',
      verificationMethod: signer.kid,
      jws: signer.sign(body),
    },
  };
}

/** Checks that the issuer named in the credential signed it. Dates are left to the caller. */
export function checkW3c(json: unknown): CredentialSummary {
  const credential = namingDialect(() => parseWith(w3cSchema, json, 'W3C credential'));
  // The original, since a parser may drop keys that the signature must account for.
  const { proof, ...body } = json as W3cCredential;
  const issuer = typeof credential.issuer === 'string' ? credential.issuer : credential.issuer.id;
  if (namingDialect(() => verifyJws(proof.jws, body)) !== issuer) {
    throw new RefusedError(
      'SIGNATURE_INVALID',
      'the JWS was made by a key other than the issuer that the credential names',
    );
  }
  const { issuanceDate, validFrom, expirationDate, validUntil } = credential;
  const subjects = [credential.credentialSubject ?? []].flat();
  const ends = [expirationDate ?? [], validUntil ?? []].flat().map(toExpiry);
  const claims = body.credentialSubject ?? {};
  const notCovered = [
    'Only the jws of the proof counts: its created, proofPurpose and verificationMethod are unsigned.',
    'The signature does not show whether the issuer has revoked the credential since.',
  ];
  if (subjects.some((subject) => 'custom' in subject)) {
    notCovered.push('The subject chose what is under custom: it is signed, but nobody checked it.');
  }
  return {
    format: 'w3c',
    issuer,
    owner: (subjects.length === 1 ? subjects[0].id : null) ?? null,
    claims: Array.isArray(claims) ? { credentialSubject: claims } : claims,
    validFrom: Math.max(
      toTime(issuanceDate, 'issuanceDate'),
      toTime(validFrom ?? issuanceDate, 'validFrom'),
    ),
    validUntil: ends.length === 0 ? undefined : Math.min(...ends),
    notCovered,
  };
}

/** SybilCenter signs any `Date` that the subject asks for, and JSON writes `+` before a year past 9999. */
function toExpiry(text: string): number {
  return /^\+\d{6}-/.test(text) && Date.parse(text) > LATEST_TIME
    ? LATEST_TIME
    : toTime(text, 'the expiry');
}

function namingDialect<T>(read: () => T): T {
  try {
    return read();
  } catch (error) {
    if (error instanceof InputError && error.code !== 'LIMIT_EXCEEDED')
      error.message += `; ${DIALECT}`;
    throw error;
  }
}
