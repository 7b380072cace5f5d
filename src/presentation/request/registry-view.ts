import type { Field, PublicKey } from 'o1js';
import { Domain } from '../../core/domains.js';
import { hashFieldsIn, hashText, toFields } from '../../core/hash.js';
import { IndexedMap, sortedByKey } from '../../core/indexed-map.js';
import { ANY_TYPE, toCredentialType } from '../../credential/envelope.js';
import { InputError } from '../../errors.js';

/** Maps `issuerKey` to `hashGrant`; a removed issuer maps to zero. Holds 4,095 keys. */
export const ISSUER_MAP_HEIGHT = 13;
/** Maps `revocationKey` to one. Holds over 16 million. */
export const REVOCATION_MAP_HEIGHT = 25;
export const TYPES_PER_ISSUER = 16;

/** A registry's trees at one moment: what an owner proves against, and a verifier checks against. */
export interface RegistryView {
  /** The `IssuerRegistry`'s address. Absent for a request's own list of issuers. */
  readonly address?: string;
  readonly issuers: IndexedMap;
  /** The grant behind each value in `issuers`, by `issuerKey`. */
  readonly grants: ReadonlyMap<bigint, readonly bigint[]>;
  readonly revocations: IndexedMap;
  /** Every root of `issuers` that is still accepted, the current one included. */
  readonly acceptedIssuerRoots: readonly bigint[];
}

export function issuerKey(issuer: PublicKey): Field {
  return hashFieldsIn(Domain.issuer, issuer.toFields());
}

/** Includes the issuer, so that nobody can revoke another's credential. */
export function revocationKey(issuer: PublicKey, credentialId: Field): Field {
  return hashFieldsIn(Domain.revocation, [...issuer.toFields(), credentialId]);
}

/** The hashes of the types that an issuer may issue, padded with zeros. `*` grants every type. */
export function toGrant(types: readonly string[]): bigint[] {
  const names = new Set(types.map((type) => (type === ANY_TYPE ? type : toCredentialType(type))));
  if (names.size === 0 || names.size > TYPES_PER_ISSUER) {
    throw new InputError('TYPE_INVALID', `an issuer has 1 to ${TYPES_PER_ISSUER} credential types`);
  }
  const hashes = [...names].sort().map(hashText);
  return Array.from({ length: TYPES_PER_ISSUER }, (_, index) => hashes[index] ?? 0n);
}

export function hashGrant(grant: Field[]): Field {
  return hashFieldsIn(Domain.grant, grant);
}

/** The view of a fixed list of issuers. Their order does not matter, and nothing is revoked. */
export function viewOfIssuers(
  issuers: readonly { key: PublicKey; types: readonly string[] }[],
): RegistryView {
  const grants = new Map(
    issuers.map(({ key, types }) => [issuerKey(key).toBigInt(), toGrant(types)]),
  );
  const entries = [...grants].map(([key, grant]): [bigint, bigint] => [
    key,
    hashGrant(toFields(grant)).toBigInt(),
  ]);
  const map = IndexedMap.from(ISSUER_MAP_HEIGHT, sortedByKey(entries));
  const revocations = IndexedMap.from(REVOCATION_MAP_HEIGHT);
  return { issuers: map, grants, revocations, acceptedIssuerRoots: [map.root] };
}
