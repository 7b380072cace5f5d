import { Field, Provable, PublicKey } from 'o1js';
import { z } from 'zod';
import { hashText } from '../../core/hash.js';
import { toPublicKey, type AddressLike } from '../../core/keys.js';
import { ANY_TYPE } from '../../credential/envelope.js';
import { InputError, RefusedError } from '../../errors.js';
import { hasEntry, readEntry } from '../../gadgets/map-lookup.js';
import { quoted } from '../../io/text.js';
import type { Attested, AttestedFields } from '../../spec/attestations/kind.js';
import {
  hashGrant,
  ISSUER_MAP_HEIGHT,
  issuerKey,
  REVOCATION_MAP_HEIGHT,
  revocationKey,
  toGrant,
  TYPES_PER_ISSUER,
  viewOfIssuers,
  type RegistryView,
} from './registry-view.js';
import type { Statement } from '../circuit/statement.js';

/** Whom a verifier believes: a list of issuers, or whoever an `IssuerRegistry` holds. */
export type Trust = { issuers: { key: string; types: string[] }[] } | { registry: string };

export interface TrustOptions {
  /** A bare address is trusted for every credential type. */
  issuers?: readonly (AddressLike | { key: AddressLike; types: readonly string[] })[];
  /** The address of an `IssuerRegistry`. */
  registry?: AddressLike;
}

const MAX_LISTED_ISSUERS = 256;

export const trustSchema: z.ZodType<Trust> = z.union([
  z.strictObject({
    issuers: z.array(z.strictObject({ key: z.string(), types: z.array(z.string()) })),
  }),
  z.strictObject({ registry: z.string() }),
]);

export function toTrust({ issuers = [], registry }: TrustOptions, isRequired: boolean): Trust {
  if (registry !== undefined) {
    if (issuers.length > 0)
      throw new InputError('TRUST_INVALID', 'name issuers or a registry, not both');
    return { registry: toPublicKey(registry, 'the registry').toBase58() };
  }
  if (isRequired && issuers.length === 0) {
    throw new InputError(
      'TRUST_INVALID',
      'a request must name the issuers, or the registry, that it trusts',
    );
  }
  if (issuers.length > MAX_LISTED_ISSUERS) {
    throw new InputError(
      'LIMIT_EXCEEDED',
      `more than ${MAX_LISTED_ISSUERS} issuers; use a registry`,
    );
  }
  const typesByKey = new Map<string, string[]>();
  for (const issuer of issuers) {
    const isBare = typeof issuer === 'string' || issuer instanceof PublicKey;
    const key = toPublicKey(isBare ? issuer : issuer.key, 'an issuer').toBase58();
    const types = [
      ...new Set([...(typesByKey.get(key) ?? []), ...(isBare ? [ANY_TYPE] : issuer.types)]),
    ];
    toGrant(types);
    typesByKey.set(key, types);
  }
  return { issuers: [...typesByKey].map(([key, types]) => ({ key, types })) };
}

/** The trees behind a request's trust. They never come from a presentation. */
export function viewOf(trust: Trust, registry?: RegistryView): RegistryView {
  if ('issuers' in trust) {
    return viewOfIssuers(
      trust.issuers.map(({ key, types }) => ({ key: PublicKey.fromBase58(key), types })),
    );
  }
  if (registry?.address !== trust.registry) {
    throw new InputError(
      'REGISTRY_MISSING',
      `this request trusts the registry ${trust.registry}, so that registry's current state is needed`,
    );
  }
  return registry;
}

/** The early, readable form of `constrainTrusted`. */
export function checkTrusted(
  { issuer, type, id }: NonNullable<Attested['issued']>,
  view: RegistryView,
): void {
  const key = issuerKey(issuer).toBigInt();
  const grant = view.issuers.get(key) ? view.grants.get(key) : undefined;
  if (grant === undefined) {
    throw new RefusedError(
      'ISSUER_UNTRUSTED',
      `the issuer ${issuer.toBase58()} is not trusted by this request`,
    );
  }
  if (!grant.includes(hashText(type)) && !grant.includes(hashText(ANY_TYPE))) {
    throw new RefusedError(
      'ISSUER_UNTRUSTED',
      `the issuer ${issuer.toBase58()} is not trusted for the type ${quoted(type)}`,
    );
  }
  if (view.revocations.get(revocationKey(issuer, Field(id)).toBigInt()) !== undefined) {
    throw new RefusedError('REVOKED', 'the credential has been revoked');
  }
}

/** Proves that the issuer may issue this type and has not revoked this id, showing neither. */
export function constrainTrusted(
  { issuer, type, id }: NonNullable<AttestedFields['issued']>,
  statement: Statement,
  view: () => RegistryView,
): void {
  const key = issuerKey(issuer);
  const untrusted = 'the issuer is not trusted';
  const grantHash = readEntry({
    height: ISSUER_MAP_HEIGHT,
    root: statement.issuersRoot,
    key,
    opening: () => view().issuers.open(key.toBigInt()),
    message: untrusted,
  });
  const grant: Field[] = Provable.witness(Provable.Array(Field, TYPES_PER_ISSUER), () => [
    ...(view().grants.get(key.toBigInt()) ?? Array<bigint>(TYPES_PER_ISSUER).fill(0n)),
  ]);
  hashGrant(grant).assertEquals(grantHash, untrusted);
  const granted = Provable.witness(Field, () =>
    grant.some((entry) => entry.equals(type).toBoolean()) ? type : hashText(ANY_TYPE),
  );
  const wrongType = 'the issuer is not trusted for this type';
  grant
    .reduce((product, entry) => product.mul(entry.sub(granted)), Field(1))
    .assertEquals(0, wrongType);
  granted
    .equals(type)
    .or(granted.equals(hashText(ANY_TYPE)))
    .assertTrue(wrongType);
  // Zero pads a grant, so it must not pass as a type.
  granted.assertNotEquals(0, wrongType);

  const revocation = revocationKey(issuer, id);
  hasEntry({
    height: REVOCATION_MAP_HEIGHT,
    root: statement.revocationsRoot,
    key: revocation,
    opening: () => view().revocations.open(revocation.toBigInt()),
    message: 'the revocations do not open this way',
  }).assertFalse('the credential is revoked');
}
