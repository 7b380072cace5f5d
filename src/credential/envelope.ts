import type { PublicKey } from 'o1js';
import { addressOfId, toPublicKey, type AddressLike } from '../core/keys.js';
import { EARLIEST_TIME, LATEST_TIME, toEndTime, toTime, type TimeLike } from '../core/time.js';
import { InputError } from '../errors.js';
import { claimAt, type Claim, type Claims } from './claims.js';

export interface CredentialOptions {
  /** Default: the address or `did:mina:` id in the claims' `subject` or `credentialSubject.id`. */
  owner?: AddressLike;
  /** Default: the most specific `type` of a W3C body, else `Credential`. */
  type?: string;
  /** Default: a W3C body's `validFrom` or `issuanceDate`, else no bound. */
  validFrom?: TimeLike;
  /** A bare date includes that day. Default: `validUntil` or `expirationDate`, else no bound. */
  validUntil?: TimeLike;
}

/** What a credential says beside its claims. Times are inclusive, in milliseconds since 1970. */
export interface Envelope {
  owner: PublicKey;
  type: string;
  validFrom: number;
  validUntil: number;
}

const SUBJECT_PATHS = [['credentialSubject', 'id'], ['subject'], ['subject', 'id']];

export function envelopeFor(claims: Claims, options: CredentialOptions): Envelope {
  const w3c: Claims = claimAt(claims, ['credentialSubject']) === undefined ? {} : claims;
  const from = options.validFrom ?? w3cTime(w3c, 'validFrom', 'issuanceDate') ?? EARLIEST_TIME;
  const until = options.validUntil ?? w3cTime(w3c, 'validUntil', 'expirationDate') ?? LATEST_TIME;
  const validFrom = toTime(from, 'validFrom');
  const validUntil = toEndTime(until, 'validUntil');
  if (validUntil < validFrom)
    throw new InputError('DATE_INVALID', 'validUntil is before validFrom');
  const type = toCredentialType(options.type ?? w3cType(w3c.type) ?? 'Credential');
  return { owner: ownerOf(claims, options.owner), type, validFrom, validUntil };
}

/** A registry grants this to an issuer that may issue every type. */
export const ANY_TYPE = '*';

export function toCredentialType(type: unknown): string {
  if (typeof type !== 'string' || !/^[^\p{C}]{1,256}$/u.test(type) || type === ANY_TYPE) {
    throw new InputError(
      'TYPE_INVALID',
      'a credential type is 1 to 256 visible characters, and not *',
    );
  }
  return type.normalize('NFC');
}

/** Only text will do: the year 2031 written as a number would be read as milliseconds. */
function w3cTime(body: Claims, ...names: string[]): string | undefined {
  const name = names.find((candidate) => (body[candidate] ?? null) !== null);
  if (name === undefined) return undefined;
  const time = body[name];
  if (typeof time === 'string') return time;
  throw new InputError('DATE_INVALID', `${name} must be an ISO date such as 2030-01-31`);
}

function w3cType(type: Claim | undefined): Claim | undefined {
  if (!Array.isArray(type)) return type;
  return type.findLast((name) => name !== 'VerifiableCredential') ?? type[0];
}

function ownerOf(claims: Claims, given: AddressLike | undefined): PublicKey {
  const subjects = SUBJECT_PATHS.flatMap((path) => {
    const key = addressOfId(claimAt(claims, path));
    return key === undefined ? [] : [{ path: path.join('.'), key }];
  });
  const owner = given === undefined ? subjects[0]?.key : toPublicKey(given, 'the owner');
  if (owner === undefined) {
    throw new InputError(
      'OWNER_MISSING',
      'no owner: give one, or put a Mina address or did:mina: id in subject or credentialSubject.id',
    );
  }
  const other = subjects.find(({ key }) => !key.equals(owner).toBoolean());
  if (other !== undefined) {
    throw new InputError('OWNER_MISMATCH', `${other.path} names someone other than the owner`);
  }
  return owner;
}
