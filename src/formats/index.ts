/** Credentials from other systems. Importing this module registers their attestation kinds. */
export { ForeignAttestation } from './kinds/declare.js';
export { ForeignType, type Weakness } from './kinds/foreign.js';
export { inspectCredential, type InspectedCredential } from './kinds/inspect.js';
export type { MinaAttestationsOptions } from './kinds/mina-attestations.js';
export { requestFormat, type RequestFormat } from './kinds/request-format.js';
export { PASSPORT_SCHEMA } from './kinds/zcred-layout.js';
export type { ZcredOptions } from './kinds/zcred.js';
