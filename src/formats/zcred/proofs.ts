import { numberToBytesBE } from '@noble/curves/utils.js';
import { base58 } from '@scure/base';
import { Field, Signature, type PrivateKey, type PublicKey } from 'o1js';
import { toPublicKey, toSignature } from '../../core/keys.js';
import { AttestaError, InputError, RefusedError } from '../../errors.js';
import { own } from '../../io/json.js';
import { excerpt } from '../../io/text.js';
import { verifyJws, type JwsSigner } from '../jws.js';
import {
  ACI_PROOF,
  parseZcred,
  referenceOf,
  SIGNATURE_PROOF,
  type AciProof,
  type AttributeSchema,
  type SignatureProof,
  type ZcredAttributes,
  type ZcredCredential,
} from './credential.js';
import { hashAttributes, Links } from './schema.js';

/** A `mina:poseidon-pasta` proof that holds: `signature` is the issuer's over `[hash]`. */
export interface VerifiedSignature {
  issuer: PublicKey;
  signature: Signature;
  schema: AttributeSchema;
  hash: bigint;
}

export interface CredentialVerifier {
  readonly proofType: string;
  /** Says nothing of who the issuer is, of the schema or of dates. Default: the first reference. */
  verify(credential: unknown, reference?: string): Promise<boolean>;
}

export interface MinaIssuer {
  key: PrivateKey;
  /** The key's address, which is slow to derive each time. */
  address: string;
}

const PROOF_TYPE_LINKS = ['ascii-bytes', 'bytes-uint', 'mina:mod.order', 'uint-mina:field'];

export function signatureProof(
  attributes: ZcredAttributes,
  schema: AttributeSchema,
  { key, address }: MinaIssuer,
): SignatureProof {
  return {
    type: SIGNATURE_PROOF,
    issuer: { id: { type: 'mina:publickey', key: address } },
    signature: Signature.create(key, [Field(hashAttributes(attributes, schema))]).toBase58(),
    schema: {
      attributes: schema,
      type: PROOF_TYPE_LINKS,
      signature: ['base58-mina:signature'],
      issuer: { id: { type: Links.name, key: ['base58-mina:publickey'] } },
    },
  };
}

export function aciProof(attributes: ZcredAttributes, schema: AttributeSchema): AciProof {
  return {
    type: ACI_PROOF,
    aci: base58.encode(numberToBytesBE(hashAttributes(attributes, schema), 32)),
    schema: {
      attributes: schema,
      aci: ['base58-bytes', 'bytes-uint256', 'uint256-mina:field'],
      type: PROOF_TYPE_LINKS,
    },
  };
}

/** Adds the JWS, in both places that a version of zcred looks for it. */
export function protect(credential: ZcredCredential, signer: JwsSigner): ZcredCredential {
  const body = withoutJws(credential);
  const jws = signer.sign(body);
  return { ...body, jws, protection: { jws } };
}

export function verifySignatureProof(
  credential: ZcredCredential,
  reference?: string,
): VerifiedSignature {
  const [found, proof] = findProof(credential.proofs[SIGNATURE_PROOF], SIGNATURE_PROOF, reference);
  const issuer = toPublicKey(proof.issuer.id.key, "the proof's issuer");
  // Callers choose a proof by reference, so one filed under another's key must not pass.
  const expected = referenceOf({ type: 'mina:publickey', key: issuer.toBase58() });
  if (referenceOf(proof.issuer.id) !== expected || !`${found}:`.startsWith(`${expected}:`)) {
    throw new RefusedError('SIGNATURE_INVALID', "the proof's reference is not its issuer's key");
  }
  const signature = toSignature(proof.signature, "the proof's signature");
  const schema = proof.schema.attributes;
  const hash = hashAttributes(credential.attributes, schema);
  if (signature.verify(issuer, [Field(hash)]).toBoolean())
    return { issuer, signature, schema, hash };
  throw new RefusedError(
    'SIGNATURE_INVALID',
    "the issuer's signature does not match: the credential was changed after it was signed",
  );
}

export function verifyAciProof(credential: ZcredCredential, reference?: string): void {
  const [, proof] = findProof(credential.proofs[ACI_PROOF], ACI_PROOF, reference);
  if (aciProof(credential.attributes, proof.schema.attributes).aci !== proof.aci) {
    throw new RefusedError('ACI_INVALID', 'the ACI does not match the attributes');
  }
}

/** The did:key behind the credential's JWS, or undefined if it has none. */
export function verifyProtection(credential: ZcredCredential): string | undefined {
  const { protection, jws = protection?.jws } = credential;
  if (protection !== undefined && protection.jws !== jws) {
    throw new RefusedError('SIGNATURE_INVALID', 'jws and protection.jws differ');
  }
  return jws === undefined ? undefined : verifyJws(jws, withoutJws(credential));
}

/** The verifier of `mina:poseidon-pasta` or `aci:mina-poseidon` proofs, with zcred's interface. */
export function zcredVerifier(proofType: string): CredentialVerifier {
  const checks = { [SIGNATURE_PROOF]: verifySignatureProof, [ACI_PROOF]: verifyAciProof };
  const check = own<typeof verifyAciProof>(checks, proofType);
  if (check === undefined) {
    const known = Object.keys(checks).join(' and ');
    throw new InputError('FORMAT_UNKNOWN', `zcred proof types are ${known}`);
  }
  return {
    proofType,
    async verify(credential, reference) {
      try {
        check(parseZcred(credential), reference);
        return true;
      } catch (error) {
        if (error instanceof AttestaError) return false;
        throw error;
      }
    },
  };
}

function withoutJws({ jws: _jws, protection: _, ...body }: ZcredCredential): ZcredCredential {
  return body;
}

function findProof<Proof>(
  proofs: Record<string, Proof> = {},
  type: string,
  reference: string | undefined,
): [string, Proof] {
  const found = Object.entries(proofs).find(([key]) => key === (reference ?? key));
  if (found !== undefined) return found;
  const from = reference === undefined ? '' : ` under ${excerpt(reference)}`;
  throw new RefusedError('PROOF_MISSING', `the credential has no ${type} proof${from}`);
}
