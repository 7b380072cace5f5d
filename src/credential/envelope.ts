import type { PublicKey } from 'o1js';
import { addressOfId, toPublicKey, type AddressLike } from '../core/keys.js';
import {
  EARLIEST_TIME,
  LATEST_TIME,
  parseIsoTime,
  toEndTime,
  toTime,
  type TimeLike,
} from '../core/time.js';
import { InputError } from '../errors.js';
import { excerpt } from '../io/text.js';
import { claimAt, type Claim, type Claims } from './claims.js';
import { endsValidity, isBareExpiry, startsValidity } from './names.js';

export interface CredentialOptions {
  /** Default: the address or `did:mina:` id in the claims' `subject` or `credentialSubject.id`. */
  owner?: AddressLike;
  /** Default: a W3C body's own `type` (of several, the first in the alphabet), else `Credential`. */
  type?: string;
  /** Default: the claims' `validFrom` or a W3C body's `issuanceDate`, else no bound. */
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

export function envelopeFor(claims: Claims, options: CredentialOptions): Envelope {
  const validFrom = toTime(options.validFrom ?? statedStart(claims) ?? EARLIEST_TIME, 'validFrom');
  const validUntil = endOf(claims, options.validUntil);
  if (validUntil < validFrom)
    throw new InputError('DATE_INVALID', 'validUntil is before validFrom');
  const type = toCredentialType(options.type ?? specificTypes(claims)[0] ?? 'Credential');
  return { owner: ownerOf(claims, options.owner), type, validFrom, validUntil };
}

/** The end of validity that the claims state. Expiries that disagree are an error. */
export function statedEnd(claims: Claims): number | undefined {
  const expiries = datesIn(claims, isBareExpiry);
  for (const [name, text] of expiries) {
    const other = expiries.find(
      ([, rival]) => !endsAt(text, toEndTime(rival, name)) && !endsAt(rival, toEndTime(text, name)),
    );
    if (other === undefined) continue;
    throw new InputError(
      'DATE_INVALID',
      `${excerpt(name)} and ${excerpt(other[0])} disagree about the expiry; keep one, or name each for what expires`,
    );
  }
  const ends = expiries.filter(([name]) => endsValidity(name));
  if (ends.length === 0) return undefined;
  return Math.min(...ends.map(([name, text]) => toEndTime(text, name)));
}

/** True if an ISO time is `time`, or an ISO date is its day. */
export function endsAt(text: string, time: number): boolean {
  return toTime(text, 'the expiry') <= time && time <= toEndTime(text, 'the expiry');
}

/** A W3C body's types, in one order however they were listed. */
export function specificTypes(claims: Claims): Claim[] {
  if (!isW3cBody(claims)) return [];
  const types = [claims.type ?? []].flat() as Claim[];
  const specific = types.filter((name) => name !== 'VerifiableCredential');
  return [...new Set(specific.length > 0 ? specific : types)].sort();
}

/** Every text that names the subject: itself or its id, alone or in a list. */
export function subjectsOf(claims: Claims): { path: string; id: string }[] {
  const idsAt = (path: string[]): { path: string; id: string }[] => {
    const claim = claimAt(claims, path);
    if (typeof claim === 'string') return [{ path: path.join('.'), id: claim }];
    if (claim === undefined) return [];
    const keys = Array.isArray(claim) ? Object.keys(claim) : ['id', '@id'];
    return keys.flatMap((key) => idsAt([...path, key]));
  };
  return [...idsAt(['credentialSubject']), ...idsAt(['subject'])];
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

function isW3cBody(claims: Claims): boolean {
  return claimAt(claims, ['credentialSubject']) !== undefined;
}

function datesIn(claims: Claims, isWanted: (name: string) => boolean): [string, string][] {
  return Object.entries(claims).filter(
    (entry): entry is [string, string] =>
      isWanted(entry[0]) &&
      typeof entry[1] === 'string' &&
      parseIsoTime(entry[1].trim()) !== undefined,
  );
}

export function statedStart(claims: Claims): string | undefined {
  return w3cTime(claims, 'validFrom', 'issuanceDate') ?? datesIn(claims, startsValidity)[0]?.[1];
}

function endOf(claims: Claims, given: TimeLike | undefined): number {
  const stated = statedEnd(claims);
  const written = given ?? stated ?? w3cTime(claims, 'validUntil', 'expirationDate');
  const end = toEndTime(written ?? LATEST_TIME, 'validUntil');
  // A W3C body's dates are only defaults, so that an old one can be issued again.
  if (stated === undefined || isW3cBody(claims) || end <= stated) return end;
  if (typeof given === 'string' && endsAt(given, stated)) return stated;
  throw new InputError(
    'DATE_INVALID',
    `validUntil and ${excerpt(datesIn(claims, endsValidity)[0][0])} in the claims disagree: the credential would outlive its stated expiry`,
  );
}

/** Only text will do: the year 2031 written as a number would be read as milliseconds. */
function w3cTime(body: Claims, ...names: string[]): string | undefined {
  const name = names.find((candidate) => (body[candidate] ?? null) !== null);
  if (name === undefined || !isW3cBody(body)) return undefined;
  const time = body[name];
  if (typeof time === 'string') return time;
  throw new InputError('DATE_INVALID', `${name} must be an ISO date such as 2030-01-31`);
}

function ownerOf(claims: Claims, given: AddressLike | undefined): PublicKey {
  const subjects = subjectsOf(claims).flatMap(({ path, id }) => {
    const key = addressOfId(id);
    return key === undefined ? [] : [{ path, key }];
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
