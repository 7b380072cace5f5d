import { Field, Provable, PublicKey, Signature, type PrivateKey } from 'o1js';
import { structOf } from '../../src/core/struct.js';
import { InputError } from '../../src/errors.js';
import { signedMessage } from '../gadgets/authority.js';
import { ContractDomain } from '../gadgets/domains.js';

export const IDS_PER_REVOCATION = 8;

interface RevocationFields {
  issuer: PublicKey;
  /** Credential ids, padded with zeros. */
  ids: Field[];
  signature: Signature;
}

/** An issuer's signed order to one registry. Anyone may send it, and again without effect. */
export class Revocation extends structOf<RevocationFields>({
  issuer: PublicKey,
  ids: Provable.Array(Field, IDS_PER_REVOCATION),
  signature: Signature,
}) {
  /** Signs for the active network. */
  static sign(
    issuerKey: PrivateKey,
    registry: PublicKey,
    credentialIds: readonly (Field | bigint)[],
  ): Revocation {
    const given = credentialIds.map((id) => Field(id));
    if (given.length === 0 || given.length > IDS_PER_REVOCATION || given.some(isZero)) {
      throw new InputError(
        'REVOCATION_INVALID',
        `a revocation names 1 to ${IDS_PER_REVOCATION} credential ids, none of them zero`,
      );
    }
    const ids = Array.from({ length: IDS_PER_REVOCATION }, (_, index) => given[index] ?? Field(0));
    const signature = Signature.create(issuerKey, revocationMessage(registry, ids));
    return new Revocation({ issuer: issuerKey.toPublicKey(), ids, signature });
  }
}

export function revocationMessage(registry: PublicKey, ids: Field[]): Field[] {
  return signedMessage(ContractDomain.revoke, registry, ids);
}

function isZero(id: Field): boolean {
  return id.toBigInt() === 0n;
}
