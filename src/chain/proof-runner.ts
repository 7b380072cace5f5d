import { mergeBatches, proveLeaf, type BatchLeaf } from '../../contracts/proving/batch.js';
import type { ProveOptions } from '../../contracts/proving/program-prover.js';
import type { SettlementStep } from '../../contracts/queue/settlement-program.js';
import { mergeSettlements, proveStep } from '../../contracts/proving/settlement.js';
import type { KeyedProof } from '../core/side-loading.js';
import { oneAtATime } from '../presentation/provers/prover.js';

/** Plain JSON with no secret in it. Running a job twice does no harm. */
export type ProofJob =
  | { kind: 'settlement-step'; step: SettlementStep }
  | { kind: 'settlement-merge'; left: KeyedProof; right: KeyedProof }
  | { kind: 'batch-leaf'; leaf: BatchLeaf }
  | { kind: 'batch-merge'; left: KeyedProof; right: KeyedProof };

/** Makes proofs, here or elsewhere. It is given every job that is ready, without waiting. */
export interface ProofRunner {
  run(job: ProofJob): Promise<KeyedProof>;
}

/** Proves in this process, one job after another. */
export function inProcessRunner(options: ProveOptions = {}): ProofRunner {
  return { run: (job) => oneAtATime(() => prove(job, options)) };
}

function prove(job: ProofJob, options: ProveOptions): Promise<KeyedProof> {
  switch (job.kind) {
    case 'settlement-step':
      return proveStep(job.step, options);
    case 'settlement-merge':
      return mergeSettlements(job.left, job.right, options);
    case 'batch-leaf':
      return proveLeaf(job.leaf, options);
    case 'batch-merge':
      return mergeBatches(job.left, job.right, options);
  }
}

/** Merges adjacent proofs in a balanced tree, so that workers can share the merges too. */
export async function mergeAll(
  proofs: Promise<KeyedProof>[],
  merge: (left: KeyedProof, right: KeyedProof) => Promise<KeyedProof>,
): Promise<KeyedProof> {
  if (proofs.length === 1) return proofs[0];
  const middle = Math.ceil(proofs.length / 2);
  const halves = [proofs.slice(0, middle), proofs.slice(middle)];
  const [left, right] = await Promise.all(halves.map((half) => mergeAll(half, merge)));
  return merge(left, right);
}

export function proveBatchOn(runner: ProofRunner, leaves: BatchLeaf[]): Promise<KeyedProof> {
  return mergeAll(
    leaves.map((leaf) => runner.run({ kind: 'batch-leaf', leaf })),
    (left, right) => runner.run({ kind: 'batch-merge', left, right }),
  );
}
