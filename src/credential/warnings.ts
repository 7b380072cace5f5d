import { addressOfId } from '../core/keys.js';
import { DAY_MS, formatTime, LATEST_TIME, parseIsoTime, toEndTime } from '../core/time.js';
import { excerpt, quoted } from '../io/text.js';
import { flattenObject, type Claim, type Claims } from './claims.js';
import type { Credential } from './credential.js';
import { isOnAnotherUtcDay, isZonedMidnight } from './days.js';
import { endsAt, specificTypes, subjectsOf } from './envelope.js';
import { endsValidity, namesBirth, namesDate, namesExpiry, startsValidity } from './names.js';
import { splitPath } from './path.js';

const OWNER_PATH = /^(?:credentialSubject\.)?(?:owner|holder|sub|subject|subject_?id)(?:\.id)?$/i;
// 1964, 1964-08, 08/1964, 196408, 1964-00-00 and 1964-08-XX.
const PARTIAL_DATE =
  /^(?:\d{4}(?:[-/.]?\d\d?)?|\d\d?[-/.]\d{4}|[a-z]{3,9}\.? \d{4}|\d{4}-(?:\d\d|xx|\?\?)-(?:00|xx|\?\?))$/i;

type Draft = Pick<Credential, 'claims' | 'owner' | 'type' | 'validUntil'>;

/** Where a credential probably does not say what its issuer meant. No sentence quotes a claim. */
export function credentialWarnings(credential: Draft): string[] {
  const { claims, validUntil, owner } = credential;
  const aboutOwners = Object.entries(flattenObject(claims))
    .filter(
      ([path, value]) =>
        OWNER_PATH.test(path) && addressOfId(value)?.equals(owner).not().toBoolean(),
    )
    .map(([path]) => `${path} names someone other than the credential's owner`);
  const aboutSubjects = subjectsOf(claims)
    .filter(({ id }) => /^\s*(?:B62|did:mina:)/i.test(id) && addressOfId(id) === undefined)
    .map(
      ({ path }) => `${path} is not a valid Mina address, so it was not compared with the owner`,
    );
  return [
    ...dateWarnings(claims, validUntil),
    ...aboutOwners,
    ...aboutSubjects,
    ...aboutType(credential),
  ];
}

/** The warnings that apply to a credential of any format. */
export function dateWarnings(claims: Claims, validUntil = LATEST_TIME): string[] {
  return Object.entries(flattenObject(claims)).flatMap(([name, value]) => {
    const path = splitPath(name);
    const doubt = aboutValidity(path, value, validUntil) ?? aboutDay(path, value);
    return doubt === undefined ? [] : `${excerpt(name)} ${doubt}`;
  });
}

function aboutValidity(path: string[], value: Claim, validUntil: number): string | undefined {
  if (value === null || value === '' || typeof value === 'boolean') return undefined;
  const isIso = typeof value === 'string' && parseIsoTime(value.trim()) !== undefined;
  const key = path[path.length - 1];
  if (path.length === 1 && startsValidity(key) && !isIso)
    return 'does not set the start of validity; write a date as 2030-01-31';
  // A small `exp` is more likely experience than seconds since 1970.
  const isSmallExp = key.toLowerCase() === 'exp' && Number(value) < 1e8;
  if (!namesExpiry(path) || isSmallExp) return undefined;
  const setsValidity = path.length === 1 && endsValidity(key);
  if (isIso) {
    const isCovered = !setsValidity && validUntil <= toEndTime(value, key);
    if (isCovered || endsAt(value, validUntil)) return undefined;
  } else if (validUntil !== LATEST_TIME && !setsValidity) return undefined;
  return validUntil === LATEST_TIME
    ? 'looks like an expiry, but the credential never expires; set validUntil (--valid-until) to a date such as 2030-01-31'
    : `looks like an expiry, but the credential is valid until ${formatTime(validUntil)}`;
}

function aboutDay(path: string[], value: Claim): string | undefined {
  if (typeof value !== 'string' && typeof value !== 'number') return undefined;
  const text = String(value).trim();
  if (namesDate(path) && PARTIAL_DATE.test(text))
    return 'is only part of a date, so no Spec can read it as one; write a date as 2030-01-31';
  const time = parseIsoTime(text);
  if (time === undefined) return undefined;
  if (isOnAnotherUtcDay(text) && (isZonedMidnight(text) || namesDate(path)))
    return 'is signed as an instant, which falls on another day in UTC; write a day as 2030-01-31';
  if (namesBirth(path) && time % DAY_MS !== 0)
    return 'has a time of day, and an age counts from its day in UTC; write a day as 2030-01-31';
  return undefined;
}

function aboutType({ claims, type }: Draft): string[] {
  const listed = specificTypes(claims);
  if (listed.length < 2 || type !== listed[0]) return [];
  return [
    `type lists several types, and the credential has one, ${quoted(type)}; type (--type) chooses another`,
  ];
}
