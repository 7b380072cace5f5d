export { lockedPermissions } from './authority.js';
export {
  Batch,
  compileBatch,
  MAX_BATCH_SIZE,
  mergeBatches,
  planBatch,
  proveBatch,
  proveLeaf,
} from './batch.js';
export type { BatchItem, BatchLeaf, BatchPlan, BatchTerms } from './batch.js';
export type { CompileOptions } from './compile.js';
export { CredentialVerifier } from './credential-verifier.js';
export { IssuerRegistry } from './issuer-registry.js';
export { markerAddress, Policy, type Route } from './policy.js';
export type { ProveOptions } from './program-prover.js';
export {
  applyEntries,
  decodeActions,
  firstUses,
  NULLIFIER_MAP_HEIGHT,
  SettledWitness,
} from './queue.js';
export type { Queued, QueueEntry } from './queue.js';
export { readLog, type RegistryChange } from './registry-log.js';
export { readRegistryState, type RegistryState } from './registry-state.js';
export { IDS_PER_REVOCATION, Revocation } from './revocation.js';
export type { SettlementStep } from './settlement-program.js';
export {
  compileSettlement,
  compileSmallSettlement,
  linkSteps,
  mergeSettlements,
  planSettlement,
  proveSettlement,
  proveStep,
  Settlement,
} from './settlement.js';
export type { Backlog, SettlementPlan, StepProof } from './settlement.js';
export type { KeyedProof } from '../src/core/side-loading.js';
export { Submission } from './submission.js';
export { readVerifierState, VerifierSetup } from './verifier-state.js';
export type { VerifierOptions, VerifierState } from './verifier-state.js';
