/** Plans and proves batches: `planBatch`, then `proveBatch`, then `submitBatch`. */
import { Field, type JsonProof, type PublicKey, type VerificationKey } from 'o1js';
import type { CompileOptions } from '../../src/core/compile-once.js';
import { hashText } from '../../src/core/hash.js';
import { type KeyedProof } from '../../src/core/side-loading.js';
import { InputError, messageOf, RefusedError } from '../../src/errors.js';
import type { VerificationKeyLike } from '../../src/presentation/provers/prover.js';
import {
  batchProgram,
  BatchSummary,
  joinSummaries,
  sharedRules,
  summarize,
  type BatchRules,
} from '../batch/batch-program.js';
import { Terms } from '../gated/admission.js';
import {
  contextOf,
  GATED_BATCH_SIZE,
  gatedBatchProgram,
  gatedRules,
  listStartOf,
} from '../gated/batch.js';
import { PINNED_KEY_HASHES } from '../pinned-keys.js';
import { Policy } from '../policy/policy.js';
import { Submission } from '../policy/submission.js';
import { actionOf, Actions } from '../queue/entries.js';
import { TreeProver, type ProveOptions } from './program-prover.js';

/** A transaction carries 1,024 fields of actions, and an entry has three. */
export const MAX_BATCH_SIZE = 341;

const prover = new TreeProver(batchProgram, PINNED_KEY_HASHES.batch, joinSummaries);
const gatedProver = new TreeProver(gatedBatchProgram, PINNED_KEY_HASHES.gatedBatch, joinSummaries);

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
  /** It is for a `GatedContract`, and `policy` holds all its terms. */
  isGated?: boolean;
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
  const { policy, verificationKey } = terms;
  const network = Field(hashText(terms.network));
  const start = { policyId: policy.id(), network, listBefore: Actions.empty().hash };
  const fixed = { policy: Policy.toFields(policy).map(String) };
  return plan(
    { rules: sharedRules, terms: policy, size: MAX_BATCH_SIZE },
    { start, fixed, verificationKey },
    items,
  );
}

/** The same for a `GatedContract`. Only the holder of `ticket` can send the result, and only once. */
export async function planGatedBatch(
  {
    terms,
    ticket,
    verificationKey,
  }: { terms: Terms; ticket: PublicKey; verificationKey: VerificationKeyLike },
  items: readonly BatchItem[],
): Promise<BatchPlan> {
  const start = {
    policyId: terms.policy.id(),
    network: contextOf(terms),
    listBefore: listStartOf(ticket),
  };
  const fixed = { policy: Terms.toFields(terms).map(String), isGated: true };
  return plan(
    { rules: gatedRules, terms, size: GATED_BATCH_SIZE },
    { start, fixed, verificationKey },
    items,
  );
}

async function plan<T>(
  { rules, terms, size }: { rules: BatchRules<T>; terms: T; size: number },
  given: {
    start: Pick<BatchSummary, 'policyId' | 'network' | 'listBefore'>;
    fixed: Pick<BatchLeaf, 'policy' | 'isGated'>;
    verificationKey: VerificationKeyLike;
  },
  items: readonly BatchItem[],
): Promise<BatchPlan> {
  if (items.length === 0 || items.length > size) {
    throw new InputError('BATCH_INVALID', `a batch holds 1 to ${size} presentations`);
  }
  const { start, fixed } = given;
  const { data, hash } = given.verificationKey;
  const verificationKey = { data, hash: hash.toString() };
  const parts: BatchSummary[] = [];
  const actions: string[][] = [];
  let whole: BatchSummary | undefined;
  for (const [index, item] of items.entries()) {
    const submission = await Submission.fromProof({ proof: item.proof, verificationKey }, item);
    const listBefore = whole?.listAfter ?? start.listBefore;
    const part = summarize({ ...start, listBefore }, submission, rules.entryOf);
    try {
      rules.admitter(start, () => terms)(submission);
      whole = whole === undefined ? part : joinSummaries(whole, part);
    } catch (cause) {
      const reason = messageOf(cause).split('\n')[0];
      throw new RefusedError('BATCH_ITEM_REFUSED', `item ${index}: ${reason}`, { cause });
    }
    parts.push(part);
    actions.unshift(actionOf(rules.entryOf(start.policyId, submission)).map(String));
  }
  const leaves = Array.from({ length: Math.ceil(items.length / 2) }, (_, leaf): BatchLeaf => {
    const pair = [2 * leaf, 2 * leaf + 2];
    return {
      summary: BatchSummary.toFields(parts.slice(...pair).reduce(joinSummaries)).map(String),
      ...fixed,
      verificationKey,
      items: items.slice(...pair).map(({ proof, message }) => ({ proof, message })),
    };
  });
  return { leaves, actions };
}

export function compileBatch(options?: CompileOptions): Promise<VerificationKey> {
  return prover.compile(options);
}

export function compileGatedBatch(options?: CompileOptions): Promise<VerificationKey> {
  return gatedProver.compile(options);
}

export async function proveLeaf(leaf: BatchLeaf, options: ProveOptions = {}): Promise<KeyedProof> {
  const { verificationKey } = leaf;
  const fields = leaf.policy.map((field) => Field(field));
  const submissions = await Promise.all(
    leaf.items.map((item) => Submission.fromProof({ proof: item.proof, verificationKey }, item)),
  );
  const summary = prover.statementOf(leaf.summary);
  return leaf.isGated
    ? gatedProver.leaf(summary, { policy: Terms.fromFields(fields), submissions }, options)
    : prover.leaf(summary, { policy: new Policy(Policy.fromFields(fields)), submissions }, options);
}

/** `right` must follow `left` in the plan. */
export function mergeBatches(
  left: KeyedProof,
  right: KeyedProof,
  options: ProveOptions = {},
): Promise<KeyedProof> {
  return (isGatedBatch(left) ? gatedProver : prover).merge(left, right, options);
}

export function isGatedBatch({ verificationKey }: KeyedProof): boolean {
  return verificationKey.hash === PINNED_KEY_HASHES.gatedBatch;
}

/** Proves and merges all the leaves in this process. */
export function proveBatch(
  leaves: readonly BatchLeaf[],
  options: ProveOptions = {},
): Promise<KeyedProof> {
  return (leaves[0]?.isGated ? gatedProver : prover).tree(leaves, proveLeaf, options);
}
