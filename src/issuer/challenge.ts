/** What a challenge may ask for, and the message in which the subject agrees to it. */
import { DAY_MS, formatTime, LATEST_TIME, toTime } from '../core/time.js';
import type { Claims } from '../credential/claims.js';
import { statedEnd, statedStart } from '../credential/envelope.js';
import { InputError } from '../errors.js';
import { excerpt, printable } from '../io/text.js';
import type { CredentialType } from './credential-type.js';
import type { ChallengeRequest } from './session.js';
import { digest, randomToken } from './store/tokens.js';
import { didOf } from './subject.js';

const MAX_CUSTOM_BYTES = 51_200;
// Checking a Mina signature costs a slow hash for every 63 bytes, so longer data goes in hashed.
const MAX_SHOWN_LENGTH = 400;

export function assertAcceptable(type: CredentialType, request: ChallengeRequest): void {
  const { subject, format, props = [], custom = {} } = request;
  if (type.subjects !== undefined && !type.subjects.includes(subject.family)) {
    const families = type.subjects.join(' or ');
    throw new InputError('SUBJECT_INVALID', `${type.name} is for a subject on ${families}`);
  }
  if (format === 'attesta' && subject.family !== 'mina') {
    throw new InputError('SUBJECT_INVALID', 'a native Attesta credential needs a Mina subject');
  }
  const names = type.props?.names ?? [];
  const unknown = props.find((name) => !names.includes(name));
  if (unknown !== undefined) {
    const choice = names.join(', ') || 'none';
    const problem = `${type.name} has no prop ${excerpt(unknown, 40)}; it has ${choice}`;
    throw new InputError('FORMAT_INVALID', problem);
  }
  if (Buffer.byteLength(JSON.stringify(custom)) > MAX_CUSTOM_BYTES) {
    throw new InputError('LIMIT_EXCEEDED', `custom is larger than ${MAX_CUSTOM_BYTES} bytes`);
  }
}

export function assertRedirectAllowed(url: string, origins: string[]): void {
  const target = URL.canParse(url) ? new URL(url) : undefined;
  // A blob: URL also has the origin of the page that made it.
  if (target?.protocol.startsWith('http') && origins.includes(target.origin)) return;
  throw new InputError('REDIRECT_REFUSED', "the redirect URL is not on the issuer's allow-list");
}

export interface Validity {
  validFrom?: number;
  validUntil?: number;
}

/** With `validForDays` the issuer sets the dates, and a subject can only end the credential sooner. */
export function validityOf(type: CredentialType, asked: Validity, now: number): Validity {
  let { validFrom, validUntil } = asked;
  if (type.validForDays !== undefined) {
    validFrom = undefined;
    validUntil = Math.min(validUntil ?? LATEST_TIME, now + Math.ceil(type.validForDays * DAY_MS));
  }
  if (validFrom !== undefined && validFrom < 0) {
    throw new InputError('DATE_INVALID', 'validFrom is before 1970');
  }
  if (validUntil !== undefined && validUntil <= Math.max(now, validFrom ?? now)) {
    throw new InputError('DATE_INVALID', 'the expiry must be in the future, and after validFrom');
  }
  return { validFrom, validUntil };
}

/** Narrows a validity to the dates that a type's attributes state, whatever the subject asked for. */
export function validityWithin(claims: Claims, validity: Validity, now: number): Validity {
  let { validFrom, validUntil } = validity;
  const [start, end] = [statedStart(claims), statedEnd(claims)];
  if (start !== undefined) validFrom = Math.max(validFrom ?? 0, toTime(start, 'validFrom'));
  if (end !== undefined) validUntil = Math.min(validUntil ?? end, end);
  if (end !== undefined && end <= Math.max(now, validFrom ?? now)) {
    throw new InputError(
      'DATE_INVALID',
      'the attributes state an expiry that has passed, or is before validFrom',
    );
  }
  return { validFrom, validUntil };
}

export function challengeMessage(
  type: CredentialType,
  request: ChallengeRequest,
  issuerUrl: string,
): string {
  const { validFrom, validUntil } = request;
  const blocks = {
    Description: type.description ?? 'Sign to get a credential.',
    Issuer: issuerUrl,
    Type: `${type.name} (${request.format})`,
    Subject: didOf(request.subject),
    'Valid from': validFrom === undefined ? undefined : formatTime(validFrom),
    Expires: validUntil === undefined ? undefined : formatTime(validUntil),
    Props: shown(request.props),
    Custom: shown(request.custom),
    Claims: shown(request.proposed),
    Nonce: randomToken().slice(0, 22),
  };
  return Object.entries(blocks)
    .flatMap(([label, value]) => (value === undefined ? [] : [`${label}:\n${printable(value)}`]))
    .join('\n\n');
}

function shown(value: object | undefined): string | undefined {
  if (value === undefined) return undefined;
  const text = JSON.stringify(value);
  return text.length <= MAX_SHOWN_LENGTH ? text : `SHA-256 ${digest(text)}`;
}
