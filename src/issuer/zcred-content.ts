/** Turns a type's attributes into a zcred credential's attributes, schemas and labels. */
import { formatTime, LATEST_TIME } from '../core/time.js';
import { joinPath } from '../credential/path.js';
import { InputError } from '../errors.js';
import { sortKeys } from '../formats/jws.js';
import {
  ACI_PROOF,
  referenceOf,
  SIGNATURE_PROOF,
  type AttributeSchema,
  type AttributeTree,
  type ZcredAttributes,
  type ZcredCredential,
} from '../formats/zcred/credential.js';
import { aciProof, protect, signatureProof } from '../formats/zcred/proofs.js';
import { Links } from '../formats/zcred/schema.js';
import { isRecord, own } from '../io/json.js';
import { excerpt } from '../io/text.js';
import type { Identity } from './identity.js';
import type { Draft } from './draft.js';

export function issuerReference({ mina }: Identity): string {
  return referenceOf({ type: 'mina:publickey', key: mina.address });
}

/**
 * Everything a type supplies goes under `subject`. The signed fields then always end with type,
 * validFrom and validUntil, so one type's values cannot be passed off as another type's.
 */
export function mintZcred(draft: Draft, identity: Identity): ZcredCredential {
  const { type, subject, now, validFrom = now, validUntil = LATEST_TIME } = draft;
  const isMina = subject.family === 'mina';
  const id = { type: isMina ? 'mina:publickey' : 'ethereum:address', key: subject.address };
  const idLinks = { type: Links.name, key: isMina ? Links.minaAddress : Links.ethereumAddress };
  const supplied = schemaOf(draft.attributes, [], type.links ?? {}) as AttributeSchema;
  const attributes: ZcredAttributes = {
    type: type.name,
    issuanceDate: formatTime(now),
    validFrom: formatTime(validFrom),
    validUntil: formatTime(validUntil),
    subject: { id, ...(draft.json as AttributeTree) },
  };
  const schema = sortKeys({
    type: Links.name,
    issuanceDate: Links.time,
    validFrom: Links.time,
    validUntil: Links.time,
    subject: { id: idLinks, ...supplied },
  });
  const reference = issuerReference(identity);
  const meta = {
    issuer: { type: 'http', uri: draft.endpoint },
    definitions: { attributes: labelsOf(attributes) },
  };
  const proofs = {
    [SIGNATURE_PROOF]: { [reference]: signatureProof(attributes, schema, identity.mina) },
  };
  return withAci({ meta, attributes, proofs }, identity);
}

/** Adds this issuer's ACI if it is missing, and protects the result. */
export function withAci(credential: ZcredCredential, identity: Identity): ZcredCredential {
  const { attributes, proofs } = credential;
  const reference = issuerReference(identity);
  const { subject, type } = proofs[SIGNATURE_PROOF]?.[reference].schema.attributes ?? {};
  // Without the owner and the dates, the ACI is the same after a reissue.
  const { id: _id, ...supplied } = subject as AttributeSchema;
  const aci = { [reference]: aciProof(attributes, { subject: supplied, type }) };
  const completed = { ...proofs, [ACI_PROOF]: { ...aci, ...proofs[ACI_PROOF] } };
  return protect({ ...credential, proofs: completed }, identity.jws);
}

export function labelsOf(attributes: AttributeTree): AttributeTree {
  return Object.fromEntries(
    Object.entries(attributes).map(([name, value]) => [
      name,
      typeof value === 'object' ? labelsOf(value) : name,
    ]),
  );
}

/** Links follow the JavaScript type and never the text, so that a value cannot change the schema. */
function schemaOf(
  value: unknown,
  path: string[],
  chosen: Record<string, string[]>,
): AttributeSchema[string] {
  if (isRecord(value)) {
    const members = Object.entries(value).map(([key, member]) => [
      key.normalize('NFC'),
      schemaOf(member, [...path, key], chosen),
    ]);
    return Object.fromEntries(members) as AttributeSchema;
  }
  const links = own(DEFAULT_LINKS, Object.prototype.toString.call(value));
  if (links !== undefined) return own(chosen, joinPath(path)) ?? links;
  throw new InputError(
    'CLAIMS_INVALID',
    `${excerpt(joinPath(path))}: zcred holds only text, whole numbers, booleans, dates and objects`,
  );
}

const DEFAULT_LINKS: Record<string, string[]> = {
  '[object String]': Links.text,
  '[object Number]': Links.number,
  '[object Boolean]': Links.boolean,
  '[object Date]': Links.date,
};
