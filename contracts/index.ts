/** The public entry, and the planning and proving that `attesta/chain` does for its users. */
export * from './public.js';
export { Batch } from './batch/batch.js';
export {
  compileBatch,
  compileGatedBatch,
  MAX_BATCH_SIZE,
  mergeBatches,
  planBatch,
  proveBatch,
  proveLeaf,
} from './proving/batch.js';
export type { BatchItem, BatchLeaf, BatchPlan } from './proving/batch.js';
export { applyEntries, NULLIFIER_MAP_HEIGHT } from './queue/entries.js';
export { IDS_PER_REVOCATION } from './registry/revocation.js';
export type { SettlementStep } from './queue/settlement-program.js';
export {
  compileSettlement,
  compileSmallSettlement,
  linkSteps,
  mergeSettlements,
  planSettlement,
  proveSettlement,
  proveStep,
} from './proving/settlement.js';
