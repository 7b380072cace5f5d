import type { ErrorCode } from '../errors.js';
import type { Json } from '../io/json.js';
import type { Caller } from './store/api-keys.js';
import type { Subject } from './subject.js';

export type JsonObject = { [key: string]: Json };
export type Protocol = 'zcred' | 'sybil';
export type Format = 'attesta' | 'zcred' | 'w3c';

/** What a subject asks for, on either set of routes. Times are milliseconds since 1970. */
export interface ChallengeRequest {
  type: string;
  protocol: Protocol;
  format: Format;
  subject: Subject;
  caller: Caller;
  proposed?: JsonObject;
  props?: string[];
  custom?: JsonObject;
  validFrom?: number;
  validUntil?: number;
  redirectUrl?: string;
}

export interface SessionRequest extends ChallengeRequest {
  /** What the wallet signs. */
  message: string;
  /** The PKCE secret of an OAuth login. */
  codeVerifier?: string;
}

export type CheckOutcome =
  { evidence: JsonObject } | { failure: { code: ErrorCode; message: string } };
