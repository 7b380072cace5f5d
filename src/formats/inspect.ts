import { EARLIEST_TIME, LATEST_TIME } from '../core/time.js';
import { claimToJson } from '../credential/claims.js';
import { Credential } from '../credential/credential.js';
import { InputError } from '../errors.js';
import { isRecord, parseJson } from '../io/json.js';
import { isMinaCredential, readMinaCredential } from './mina-attestations/credential.js';
import type { CredentialSummary } from './summary.js';
import { checkW3c, isW3c } from './w3c/index.js';
import { checkZcred, isZcred, parseZcred } from './zcred/index.js';
import { verifySignatureProof } from './zcred/proofs.js';
import { MINA_CAVEATS } from './mina-attestations/kind.js';

export interface InspectedCredential extends CredentialSummary {
  /** What a registry revokes it by, as decimal text. Absent where it cannot be proved. */
  id?: string;
  /** An Attesta credential's type. */
  type?: string;
}

/**
 * Recognises a credential of any supported format, as JSON text or data, and checks its signatures.
 * Whether its issuer is trusted, and whether its dates hold, is left to the caller.
 */
export function inspectCredential(json: unknown): InspectedCredential {
  const value = typeof json === 'string' ? parseJson(json) : json;
  if (value instanceof Credential) return summaryOf(value);
  if (isRecord(value) && value.format === 'attesta-credential') {
    return summaryOf(Credential.recreate(value));
  }
  if (isMinaCredential(value)) {
    const { issuer, owner, data, hash } = readMinaCredential(value);
    return {
      format: 'mina-attestations',
      id: hash.toString(),
      issuer: issuer.toBase58(),
      owner: owner.toBase58(),
      claims: claimToJson(data.claim) as CredentialSummary['claims'],
      notCovered: [
        MINA_CAVEATS['unsigned-types'],
        'There is no credential type, and there are no validity dates. Metadata is not signed.',
        MINA_CAVEATS['no-revocation'],
        MINA_CAVEATS['bare-signature'],
      ],
    };
  }
  if (isZcred(value)) {
    return { ...checkZcred(value), id: verifySignatureProof(parseZcred(value)).hash.toString() };
  }
  if (isW3c(value)) return checkW3c(value);
  throw new InputError(
    'FORMAT_UNKNOWN',
    'not a credential in a known format (Attesta, mina-attestations, zcred or W3C)',
  );
}

function summaryOf(credential: Credential): InspectedCredential {
  const { id, type, issuer, owner, claims } = credential.toJSON();
  const { validFrom, validUntil } = credential;
  return {
    format: 'attesta',
    id,
    type,
    issuer,
    owner,
    claims: claims as CredentialSummary['claims'],
    ...(validFrom !== EARLIEST_TIME && { validFrom }),
    ...(validUntil !== LATEST_TIME && { validUntil }),
    notCovered: [],
  };
}
