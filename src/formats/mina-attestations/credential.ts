/** A native credential of the mina-attestations package, as its `Credential.toJSON` writes it. */
import { Field, Poseidon, Scalar, Signature, type PublicKey } from 'o1js';
import { z } from 'zod';
import { toPublicKey } from '../../core/keys.js';
import { InputError, RefusedError } from '../../errors.js';
import { isRecord, parseJson } from '../../io/json.js';
import { fieldText, parseWith } from '../../io/versioned.js';
import { readData, type SignedValue } from './values.js';

/** A credential whose signature holds. */
export interface MinaCredential {
  issuer: PublicKey;
  owner: PublicKey;
  data: SignedValue;
  signature: Signature;
  /** The one field element that the issuer signed. */
  hash: bigint;
}

const address = z.strictObject({ _type: z.literal('PublicKey'), value: z.string() });
const scalarText = z
  .string()
  .refine((text) => /^\d{1,78}$/.test(text) && BigInt(text) < Scalar.ORDER, 'must be a scalar');

const schema = z.strictObject({
  version: z.literal('v0', 'only version v0 is supported'),
  witness: z.strictObject({
    type: z.literal('native', 'only native credentials, which an issuer signed, are supported'),
    issuer: address,
    issuerSignature: z.strictObject({
      _type: z.literal('Signature'),
      value: z.strictObject({ r: fieldText, s: scalarText }),
    }),
  }),
  metadata: z.unknown().optional(),
  credential: z.preprocess(
    (body) => (isRecord(body) && body._type === 'Struct' ? body.value : body),
    z.strictObject({ owner: address, data: z.unknown() }),
  ),
});

/** True if `json` is meant to be a mina-attestations credential, valid or not. */
export function isMinaCredential(json: unknown): boolean {
  return isRecord(json) && 'witness' in json && 'credential' in json;
}

/** Reads JSON text or data, and checks its signature. */
export function readMinaCredential(json: unknown): MinaCredential {
  const value = typeof json === 'string' ? parseJson(json) : json;
  if (!isMinaCredential(value)) {
    throw new InputError('FORMAT_UNKNOWN', 'not a mina-attestations credential');
  }
  const { witness, credential } = parseWith(schema, value, 'mina-attestations credential');
  const issuer = toPublicKey(witness.issuer.value, 'the issuer');
  const owner = toPublicKey(credential.owner.value, 'the owner');
  const data = readData(credential.data);
  const signature = Signature.fromJSON(witness.issuerSignature.value);
  const hash = credentialHash(owner, Field(data.leaf));
  if (!signature.verify(issuer, [hash]).toBoolean()) {
    throw new RefusedError(
      'SIGNATURE_INVALID',
      "the issuer's signature does not match: the credential was changed, or its keys were reordered, after it was signed",
    );
  }
  return { issuer, owner, data, signature, hash: hash.toBigInt() };
}

/** What the issuer signs, inside or outside a circuit. */
export function credentialHash(owner: PublicKey, dataHash: Field): Field {
  return Poseidon.hash([Poseidon.hash(owner.toFields()), dataHash]);
}
