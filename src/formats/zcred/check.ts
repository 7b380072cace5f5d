import { toTime } from '../../core/time.js';
import { joinPath } from '../../credential/path.js';
import { InputError } from '../../errors.js';
import { own } from '../../io/json.js';
import { excerpt } from '../../io/text.js';
import type { CredentialSummary } from '../summary.js';
import {
  ACI_PROOF,
  parseZcred,
  SIGNATURE_PROOF,
  type AttributeSchema,
  type AttributeTree,
} from './credential.js';
import { verifyAciProof, verifyProtection, verifySignatureProof } from './proofs.js';
import { leavesOf } from './schema.js';

const MAX_PROOFS = 16;

/**
 * Checks the JWS and every proof of a known type. The issuer is that of the first signature, and
 * the claims are the attributes that this signature covers. Dates are left to the caller.
 */
export function checkZcred(json: unknown): CredentialSummary {
  const credential = parseZcred(json);
  const { attributes, proofs } = credential;
  const signatures = Object.keys(proofs[SIGNATURE_PROOF] ?? {});
  const acis = Object.keys(proofs[ACI_PROOF] ?? {});
  if (signatures.length + acis.length > MAX_PROOFS) {
    throw new InputError('LIMIT_EXCEEDED', `a zcred credential has at most ${MAX_PROOFS} proofs`);
  }
  const jwsSigner = verifyProtection(credential);
  const { issuer, schema } = verifySignatureProof(credential);
  for (const reference of signatures.slice(1)) verifySignatureProof(credential, reference);
  for (const reference of acis) verifyAciProof(credential, reference);

  const unsigned: string[] = [];
  const claims = signedPart(attributes, schema, [], unsigned);
  const unknown = Object.keys(proofs).filter(
    (type) => ![SIGNATURE_PROOF, ACI_PROOF].includes(type),
  );
  const notCovered = [
    "The issuer's signature covers values in order, not attribute names or the schema: compare the schema with one you know this issuer uses.",
    'Text is signed as a number, so a leading NUL, or long text made to match, gives the same signature.',
    unsigned.length > 0 &&
      `These attributes are not signed, and are left out of the claims: ${excerpt(unsigned.join(', '), 400)}.`,
    jwsSigner === undefined
      ? 'There is no JWS, so nothing covers the names, the schema or meta.'
      : `The JWS covers the whole credential, but nothing in it ties its key ${jwsSigner} to the issuer.`,
    acis.length > 0 && 'An ACI is an unsigned hash: anyone can compute one.',
    unknown.length > 0 && `Proofs of these types were not checked: ${excerpt(unknown.join(', '))}.`,
    'The signature does not show whether the issuer has revoked the credential since.',
  ];
  const ownerIsSigned = leavesOf(schema).some(({ path }) => joinPath(path) === 'subject.id.key');
  return {
    format: 'zcred',
    issuer: issuer.toBase58(),
    owner: ownerIsSigned ? attributes.subject.id.key : null,
    claims,
    validFrom: toTime(attributes.validFrom, 'validFrom'),
    validUntil: toTime(attributes.validUntil, 'validUntil'),
    notCovered: notCovered.filter((sentence) => sentence !== false),
  };
}

function signedPart(
  attributes: AttributeTree,
  schema: AttributeSchema,
  path: string[],
  unsigned: string[],
): AttributeTree {
  const entries = Object.entries(attributes).flatMap(([key, value]) => {
    const node = own(schema, key);
    if (Array.isArray(node)) return [[key, value]];
    if (node !== undefined && typeof value === 'object' && leavesOf(node).length > 0) {
      return [[key, signedPart(value, node, [...path, key], unsigned)]];
    }
    unsigned.push(joinPath([...path, key]));
    return [];
  });
  return Object.fromEntries(entries) as AttributeTree;
}
