/** Credentials from other systems. Importing this module registers their attestation kinds. */
export { ForeignAttestation } from './foreign-attestation.js';
export { ForeignType, type Weakness } from './foreign.js';
export { inspectCredential, type InspectedCredential } from './inspect.js';
export type { MinaAttestationsOptions } from './mina-attestations/kind.js';
export { requestFormat, type RequestFormat } from './request-format.js';
export { PASSPORT_SCHEMA } from './zcred/layout.js';
export type { ZcredOptions } from './zcred/kind.js';
