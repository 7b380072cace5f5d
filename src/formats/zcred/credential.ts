/** The shape of a zcred (ZCIP-2) credential, in every published version. Loads no o1js. */
import { z } from 'zod';
import { InputError } from '../../errors.js';
import { isRecord, parseJson } from '../../io/json.js';
import { parseWith } from '../../io/versioned.js';
import { sortKeys } from '../jws.js';

export const SIGNATURE_PROOF = 'mina:poseidon-pasta';
export const ACI_PROOF = 'aci:mina-poseidon';

export type Identifier = { type: string; key: string };
export type ZcredValue = string | number | boolean;
export type AttributeTree = { [name: string]: ZcredValue | AttributeTree };
/** Mirrors the attributes. Each leaf lists the links that turn its value into field elements. */
export type AttributeSchema = { [name: string]: string[] | AttributeSchema };

export type ZcredAttributes = AttributeTree & {
  type: string;
  issuanceDate: string;
  validFrom: string;
  validUntil: string;
  subject: AttributeTree & { id: Identifier };
};

export interface SignatureProof {
  type: typeof SIGNATURE_PROOF;
  issuer: { id: Identifier };
  signature: string;
  schema: {
    attributes: AttributeSchema;
    type?: string[];
    signature?: string[];
    issuer?: AttributeSchema;
  };
}

export interface AciProof {
  type: typeof ACI_PROOF;
  aci: string;
  schema: { attributes: AttributeSchema; type?: string[]; aci?: string[] };
}

export interface ZcredCredential {
  meta?: { issuer: { type: string; uri: string }; definitions?: { attributes: AttributeTree } };
  attributes: ZcredAttributes;
  /** By proof type, then by reference. */
  proofs: {
    [SIGNATURE_PROOF]?: Record<string, SignatureProof>;
    [ACI_PROOF]?: Record<string, AciProof>;
  };
  /** Where `@zcredjs/core` 0.0.2 keeps the JWS. */
  jws?: string;
  /** Where 1.x keeps it. */
  protection?: { jws: string };
}

export const identifierSchema = z.object({ type: z.string(), key: z.string() });

const attributeValue: z.ZodType<ZcredValue | AttributeTree> = z.lazy(() =>
  z.union([z.string(), z.number(), z.boolean(), z.record(z.string(), attributeValue)], {
    error: 'an attribute is text, a number, a boolean or an object of those',
  }),
);

export const attributeSchema: z.ZodType<AttributeSchema> = z.lazy(() =>
  z.record(
    z.string(),
    z.union([z.array(z.string()).min(1).max(16), attributeSchema], {
      error: 'a schema holds lists of 1 to 16 links, or objects of those',
    }),
  ),
);

const proofSchema = z.object({ attributes: attributeSchema });
const signatureProof = z.object({
  type: z.literal(SIGNATURE_PROOF),
  issuer: z.object({ id: identifierSchema }),
  signature: z.string(),
  schema: proofSchema,
});
const aciProof = z.object({ type: z.literal(ACI_PROOF), aci: z.string(), schema: proofSchema });

const schema = z.object({
  attributes: z
    .object({
      type: z.string(),
      issuanceDate: z.string(),
      validFrom: z.string(),
      validUntil: z.string(),
      subject: z.object({ id: identifierSchema }).catchall(attributeValue),
    })
    .catchall(attributeValue),
  proofs: z.object({
    [SIGNATURE_PROOF]: z.record(z.string(), signatureProof).optional(),
    [ACI_PROOF]: z.record(z.string(), aciProof).optional(),
  }),
  jws: z.string().optional(),
  protection: z.object({ jws: z.string() }).optional(),
});

/** True if `json` is meant to be a zcred credential, valid or not. */
export function isZcred(json: unknown): boolean {
  return isRecord(json) && 'attributes' in json && 'proofs' in json;
}

/** Checks the shape of JSON text or data, and no signature. Unknown keys are kept: the JWS covers them. */
export function parseZcred(json: unknown): ZcredCredential {
  const value = typeof json === 'string' ? parseJson(json) : json;
  // Sorting bounds the depth before anything else walks it.
  const sorted = sortKeys(value);
  if (hasProtoKey(sorted)) {
    throw new InputError(
      'FORMAT_INVALID',
      'invalid zcred credential: it has a key named __proto__',
    );
  }
  parseWith(schema, sorted, 'zcred credential');
  return value as ZcredCredential;
}

/** zod skips that key, so its value would go unchecked. */
function hasProtoKey(value: unknown): boolean {
  if (!isRecord(value)) return false;
  return Object.hasOwn(value, '__proto__') || Object.values(value).some(hasProtoKey);
}

export function referenceOf({ type, key }: Identifier): string {
  return `${type}:${key}`;
}
