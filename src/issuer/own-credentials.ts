/** Answers about credentials that are said to be this service's. */
import { AttestaError, RefusedError } from '../errors.js';
import { checkW3c, w3cSchema, type W3cCredential } from '../formats/w3c/credential.js';
import { parseZcred, type ZcredCredential } from '../formats/zcred/credential.js';
import { verifyProtection, verifySignatureProof } from '../formats/zcred/proofs.js';
import { parseWith } from '../io/versioned.js';
import type { Context } from './context.js';
import { w3cId, zcredId } from './mint.js';
import { issuerReference, withAci } from './zcred-content.js';

/** Adds whatever proofs are missing. Attributes never change. */
export async function updateProofs(
  context: Context,
  typeName: string,
  json: unknown,
): Promise<ZcredCredential> {
  const { identity, store } = context;
  const credential = parseZcred(json);
  // Only the JWS covers names and schema: the Mina signature survives renaming an attribute.
  if (verifyProtection(credential) !== identity.jws.did) {
    throw new RefusedError('ISSUER_UNTRUSTED', "the credential does not carry this issuer's JWS");
  }
  if (credential.attributes.type !== typeName) {
    throw new RefusedError('CREDENTIAL_UNFIT', `the credential is not of the type ${typeName}`);
  }
  verifySignatureProof(credential, issuerReference(identity));
  if (await store.issued.isRevoked(zcredId(credential))) {
    throw new RefusedError('REVOKED', 'the credential has been revoked');
  }
  return withAci(credential, identity);
}

/** True if this service signed it, and it has neither expired nor been revoked. */
export async function isOwnW3c(context: Context, json: unknown): Promise<boolean> {
  parseWith(w3cSchema, json, 'W3C credential');
  try {
    const { issuer, validUntil = Infinity } = checkW3c(json);
    if (issuer !== context.identity.jws.did || validUntil < context.settings.now()) return false;
  } catch (error) {
    if (error instanceof AttestaError) return false;
    throw error;
  }
  return !(await context.store.issued.isRevoked(w3cId(json as W3cCredential)));
}
