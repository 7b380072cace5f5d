import { addressOfId } from '../core/keys.js';
import { DAY_MS, formatTime, LATEST_TIME, parseIsoTime, toEndTime } from '../core/time.js';
import { excerpt, quoted } from '../io/text.js';
import { flattenObject, type Claim } from './claims.js';
import type { Credential } from './credential.js';
import { isOnAnotherUtcDay, isZonedMidnight } from './days.js';
import { endsAt, specificTypes, subjectsOf } from './envelope.js';
import { endsValidity, namesBirth, namesDate, namesExpiry, startsValidity } from './names.js';
import { splitPath } from './path.js';

// 1964, 1964-08, 08/1964, 196408, 1964-00-00 and 1964-08-XX.
const PARTIAL_DATE =
  /^(?:\d{4}(?:[-/.]?\d\d?)?|\d\d?[-/.]\d{4}|[a-z]{3,9}\.? \d{4}|\d{4}-(?:\d\d|xx|\?\?)-(?:00|xx|\?\?))$/i;

/** Where a credential probably does not say what its issuer meant. No sentence quotes a claim. */
export function credentialWarnings(credential: Credential): string[] {
  const aboutValues = Object.entries(flattenObject(credential.claims)).flatMap(([name, value]) => {
    const path = splitPath(name);
    const doubt =
      aboutValidity(path, value, credential) ??
      aboutDay(path, value) ??
      aboutOwner(path, value, credential);
    return doubt === undefined ? [] : `${excerpt(name)} ${doubt}`;
  });
  const aboutSubjects = subjectsOf(credential.claims)
    .filter(({ id }) => /^\s*(?:B62|did:mina:)/i.test(id) && addressOfId(id) === undefined)
    .map(
      ({ path }) => `${path} is not a valid Mina address, so it was not compared with the owner`,
    );
  return [...aboutValues, ...aboutSubjects, ...aboutType(credential)];
}

function aboutValidity(path: string[], value: Claim, credential: Credential): string | undefined {
  if (value === null || value === '' || typeof value === 'boolean') return undefined;
  const isIso = typeof value === 'string' && parseIsoTime(value.trim()) !== undefined;
  const key = path[path.length - 1];
  if (path.length === 1 && startsValidity(key) && !isIso)
    return 'does not set the start of validity; write a date as 2030-01-31';
  if (!namesExpiry(path)) return undefined;
  const { validUntil } = credential;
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

function aboutOwner(path: string[], value: Claim, { owner }: Credential): string | undefined {
  if (!/^(?:owner|holder|sub|subject|subject_?id)(?:\.id)?$/i.test(path.join('.')))
    return undefined;
  const isOther = addressOfId(value)?.equals(owner).not().toBoolean();
  return isOther ? "names someone other than the credential's owner" : undefined;
}

function aboutType({ claims, type }: Credential): string[] {
  const listed = specificTypes(claims);
  if (listed.length < 2 || type !== listed[0]) return [];
  return [
    `type lists several types, and the credential has one, ${quoted(type)}; type (--type) chooses another`,
  ];
}
