import type { Json } from '../io/json.js';

/** What an authentic credential of another format says. Its dates have not been checked. */
export interface CredentialSummary {
  format: string;
  issuer: string;
  owner: string | null;
  claims: { [key: string]: Json };
  /** Inclusive, in milliseconds since 1970. */
  validFrom?: number;
  validUntil?: number;
  /** Plain sentences on what the signature does not cover. */
  notCovered: string[];
}
