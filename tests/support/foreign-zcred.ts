import { PASSPORT_SCHEMA } from '../../src/formats/index.js';
import { signatureProof } from '../../src/formats/zcred/proofs.js';
import { addressOf, issuer, owner } from './people.js';

/** A zcred passport, with some attributes replaced. */
export function signZcred({ subject = {}, ...rest }: any = {}, schema: any = PASSPORT_SCHEMA): any {
  const attributes = {
    type: 'passport',
    issuanceDate: '2024-01-01T00:00:00.000Z',
    validFrom: '2024-01-01',
    validUntil: '2099-01-01',
    ...rest,
    subject: {
      id: { type: 'mina:publickey', key: addressOf(owner) },
      firstName: 'Zoë',
      lastName: 'Example',
      birthDate: '1955-06-15',
      gender: 'female',
      countryCode: 'AUT',
      document: { id: 'P123' },
      ...subject,
    },
  };
  const address = addressOf(issuer);
  const proof = signatureProof(attributes, schema, { key: issuer, address });
  return { attributes, proofs: { [proof.type]: { [`mina:publickey:${address}`]: proof } } };
}
