/** The public entry, and the planning and proving that `attesta/chain` does for its users. */
export * from './public.js';
export {
  Batch,
  compileBatch,
  MAX_BATCH_SIZE,
  mergeBatches,
  planBatch,
  proveBatch,
  proveLeaf,
} from './batch.js';
export type { BatchItem, BatchLeaf, BatchPlan } from './batch.js';
export { applyEntries, NULLIFIER_MAP_HEIGHT } from './queue.js';
export { IDS_PER_REVOCATION } from './revocation.js';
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
