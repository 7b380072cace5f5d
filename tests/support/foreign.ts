import { Credential } from 'mina-attestations';
import { UInt64, type PrivateKey } from 'o1js';
import { ForeignAttestation } from '../../src/formats/index.js';
import { Input, Operation, Spec } from '../../src/index.js';
import { issuer, owner } from './people.js';

/** A credential's JSON text, signed by the published mina-attestations package. */
export function signWithMinaAttestations(
  data: object = { name: 'Ada', age: UInt64.from(36) },
  keys: { issuer: PrivateKey; owner: PrivateKey } = { issuer, owner },
): string {
  return Credential.toJSON(Credential.sign(keys.issuer, { owner: keys.owner.toPublicKey(), data }));
}

/** Proves `age >= min` from such a credential, and reveals `name`. */
export const minaAttestationsSpec = Spec(
  {
    id: ForeignAttestation.minaAttestations(
      { age: Number, name: String },
      {
        accept: [
          'bare-signature',
          'no-credential-type',
          'no-expiry',
          'no-revocation',
          'raw-text',
          'unsigned-types',
        ],
      },
    ),
    min: Input.public(Number),
  },
  ({ id, min }) => ({
    assert: Operation.greaterThanOrEqual(Operation.property(id, 'age'), min),
    data: { name: Operation.property(id, 'name') },
  }),
);
