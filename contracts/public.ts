/** `attesta/contracts`: what a zkApp, or a reader of chain data, needs. */
export { lockedPermissions } from './authority.js';
export type { CompileOptions } from './compile.js';
export { CredentialVerifier } from './credential-verifier.js';
export { IssuerRegistry } from './issuer-registry.js';
export { markerAddress, Policy, type Route } from './policy.js';
export { decodeActions, firstUses, SettledWitness, type Queued, type QueueEntry } from './queue.js';
export { readLog, type RegistryChange } from './registry-log.js';
export { readRegistryState, type RegistryState } from './registry-state.js';
export { Revocation } from './revocation.js';
export { Submission } from './submission.js';
export { readVerifierState, VerifierSetup, type VerifierState } from './verifier-state.js';
