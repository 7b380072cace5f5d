/** `attesta/contracts`: what a zkApp, or a reader of chain data, needs. */
export { lockedPermissions } from './gadgets/authority.js';
export type { CompileOptions } from '../src/core/compile-once.js';
export { CredentialVerifier } from './verifier/credential-verifier.js';
export { IssuerRegistry } from './registry/issuer-registry.js';
export { markerAddress, Policy, type Route } from './policy/policy.js';
export {
  decodeActions,
  firstUses,
  SettledWitness,
  type Queued,
  type QueueEntry,
} from './queue/entries.js';
export { readLog, type RegistryChange } from './registry/log.js';
export { readRegistryState, type RegistryState } from './registry/state.js';
export { Revocation } from './registry/revocation.js';
export { Submission } from './policy/submission.js';
export { readVerifierState, VerifierSetup, type VerifierState } from './verifier/state.js';
export { Choice, type Chosen, type ChoiceType } from '../src/presentation/request/message.js';
export { slotAt } from './gadgets/clock.js';
export type { Message } from './gated/admission.js';
export { GatedBatch } from './gated/batch.js';
export { Checkpoint } from './gated/checkpoint.js';
export { GATED_EVENTS, GatedContract, type Recorder } from './gated/gated-contract.js';
export { PolicyChange } from './gated/governance.js';
export type { Admitted, Revealed, RevealedNumber, RevealedText } from './gated/outputs.js';
export { GatedPolicy } from './gated/policy.js';
export type { GateOptions } from './gated/set-up.js';
export { readGatedState, type GatedState } from './gated/state.js';
export { Settlement } from './queue/settlement.js';
