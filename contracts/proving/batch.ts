/** Plans and proves batches: `planBatch`, then `proveBatch`, then `submitBatch`. */
import { Field, type JsonProof, type VerificationKey } from 'o1js';
import type { CompileOptions } from '../../src/core/compile-once.js';
import { hashText } from '../../src/core/hash.js';
import { type KeyedProof } from '../../src/core/side-loading.js';
import { InputError, messageOf, RefusedError } from '../../src/errors.js';
import type { VerificationKeyLike } from '../../src/presentation/provers/prover.js';
import {
  batchProgram,
  BatchSummary,
  entryOf,
  joinSummaries,
  summarize,
} from '../batch/batch-program.js';
import { PINNED_KEY_HASHES } from '../pinned-keys.js';
import { Policy } from '../policy/policy.js';
import { checkSubmission, Submission } from '../policy/submission.js';
import { actionOf, Actions } from '../queue/entries.js';
import { TreeProver, type ProveOptions } from './program-prover.js';

/** A transaction carries 1,024 fields of actions, and an entry has three. */
export const MAX_BATCH_SIZE = 341;

const prover = new TreeProver(batchProgram, PINNED_KEY_HASHES.batch, joinSummaries);

/** A presentation's proof, and the message of its audience. */
export interface BatchItem {
  proof: JsonProof;
  message: string;
}

export interface BatchTerms {
  policy: Policy;
  /** The name that the verifier was set up with. */
  network: string;
  /** The Spec's key. */
  verificationKey: VerificationKeyLike;
}

/** One proof's inputs, as plain JSON. */
export interface BatchLeaf {
  summary: string[];
  policy: string[];
  verificationKey: KeyedProof['verificationKey'];
  items: BatchItem[];
}

export interface BatchPlan {
  /** Each can be proved on its own; merge the proofs in this order. */
  leaves: BatchLeaf[];
  /** For `Batch.from`. */
  actions: string[][];
}

/**
 * The items must share their roots, and their proofs must have been verified: one that is false
 * fails only when its leaf is proved. Planning a single item tests it against the policy.
 */
export async function planBatch(
  terms: BatchTerms,
  items: readonly BatchItem[],
): Promise<BatchPlan> {
  if (items.length === 0 || items.length > MAX_BATCH_SIZE) {
    throw new InputError('BATCH_INVALID', `a batch holds 1 to ${MAX_BATCH_SIZE} presentations`);
  }
  const { policy } = terms;
  const { data, hash } = terms.verificationKey;
  const verificationKey = { data, hash: hash.toString() };
  const context = { policyId: policy.id(), network: Field(hashText(terms.network)) };
  const parts: BatchSummary[] = [];
  const actions: string[][] = [];
  let whole: BatchSummary | undefined;
  for (const [index, item] of items.entries()) {
    const submission = await Submission.fromProof({ proof: item.proof, verificationKey }, item);
    const listBefore = whole?.listAfter ?? Actions.empty().hash;
    const part = summarize({ ...context, listBefore }, submission);
    try {
      policy.assertRoute('queue');
      checkSubmission(policy, context.network, submission);
      whole = whole === undefined ? part : joinSummaries(whole, part);
    } catch (cause) {
      const reason = messageOf(cause).split('\n')[0];
      throw new RefusedError('BATCH_ITEM_REFUSED', `item ${index}: ${reason}`, { cause });
    }
    parts.push(part);
    actions.unshift(actionOf(entryOf(context.policyId, submission)).map(String));
  }
  const leaves = Array.from({ length: Math.ceil(items.length / 2) }, (_, leaf): BatchLeaf => {
    const pair = [2 * leaf, 2 * leaf + 2];
    return {
      summary: BatchSummary.toFields(parts.slice(...pair).reduce(joinSummaries)).map(String),
      policy: Policy.toFields(policy).map(String),
      verificationKey,
      items: items.slice(...pair).map(({ proof, message }) => ({ proof, message })),
    };
  });
  return { leaves, actions };
}

export function compileBatch(options?: CompileOptions): Promise<VerificationKey> {
  return prover.compile(options);
}

export async function proveLeaf(leaf: BatchLeaf, options: ProveOptions = {}): Promise<KeyedProof> {
  const { verificationKey } = leaf;
  const policy = new Policy(Policy.fromFields(leaf.policy.map((field) => Field(field))));
  const submissions = await Promise.all(
    leaf.items.map((item) => Submission.fromProof({ proof: item.proof, verificationKey }, item)),
  );
  return prover.leaf(prover.statementOf(leaf.summary), { policy, submissions }, options);
}

/** `right` must follow `left` in the plan. */
export function mergeBatches(
  left: KeyedProof,
  right: KeyedProof,
  options: ProveOptions = {},
): Promise<KeyedProof> {
  return prover.merge(left, right, options);
}

/** Proves and merges all the leaves in this process. */
export function proveBatch(
  leaves: readonly BatchLeaf[],
  options: ProveOptions = {},
): Promise<KeyedProof> {
  return prover.tree(leaves, proveLeaf, options);
}
