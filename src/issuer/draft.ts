import type { Validity } from './challenge.js';
import type { CredentialType } from './credential-type.js';
import type { JsonObject } from './session.js';
import type { Subject } from './subject.js';

/** A credential that is decided and not yet signed. */
export interface Draft extends Validity {
  type: CredentialType;
  subject: Subject;
  /** As the type's function returned them, and as checked JSON. */
  attributes: object;
  json: JsonObject;
  /** The type's zcred URI. */
  endpoint: string;
  now: number;
}
