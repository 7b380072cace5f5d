/** Batches for a `GatedContract`, whose method opens each entry and so cannot be bypassed. */
import { Bool, Field, Poseidon, Provable, PublicKey, Unconstrained } from 'o1js';
import { toFields } from '../../src/core/hash.js';
import { sideLoader, type Evidence, type KeyedProof } from '../../src/core/side-loading.js';
import { structOf } from '../../src/core/struct.js';
import { batchProgramOf, BatchSummary, type BatchRules } from '../batch/batch-program.js';
import { ContractDomain } from '../gadgets/domains.js';
import { PINNED_KEY_HASHES } from '../pinned-keys.js';
import { pushAction } from '../queue/entries.js';
import { checkGated, digestOf, Terms, type Message } from './admission.js';
import { admitted, type Admitted } from './outputs.js';
import { GatedPolicy } from './policy.js';

/** Each entry takes rows of the zkApp's own method, and this many keep it within 2^15. */
export const GATED_BATCH_SIZE = 64;

/** The summary's `network` stands for all the terms but the policy. */
export function contextOf({ app, network, scope, method }: Terms): Field {
  return Poseidon.hashWithPrefix(ContractDomain.gatedBatch, [
    ...app.toFields(),
    network,
    scope,
    method,
  ]);
}

/** A batch's list starts from its ticket, so its proofs serve no other. */
export function listStartOf(ticket: PublicKey): Field {
  return Poseidon.hashWithPrefix(ContractDomain.ticket, ticket.toFields());
}

export const gatedRules: BatchRules<Terms> = {
  // This list is never dispatched, so the place of the policy's id can hold the outputs.
  entryOf: (_policyId, { statement, message }) => ({
    policyId: statement.outputsHash,
    key: statement.nullifier,
    message,
  }),
  admitter(claimed, given) {
    const terms = Provable.witness(Terms, given) as Terms;
    terms.policy.id().assertEquals(claimed.policyId, 'the batch is for another policy');
    contextOf(terms).assertEquals(claimed.network, 'the batch is for another zkApp or method');
    return (submission) => checkGated(terms, 'queue', submission);
  },
};

export const gatedBatchProgram = batchProgramOf('attesta-gated-batch', gatedRules);

const summaries = sideLoader<BatchSummary>(BatchSummary);

/** What the zkApp's method is shown of one presentation. */
export interface OpenEntry {
  nullifier: bigint;
  outputsHash: bigint;
  outputs: readonly bigint[];
  /** The message's fields. */
  message: readonly bigint[];
}

interface GatedBatchFields {
  summary: BatchSummary;
  policy: GatedPolicy;
  /** A key that is used for this batch alone, and signs its transaction. */
  ticket: PublicKey;
  entries: Unconstrained<readonly OpenEntry[]>;
  evidence: Unconstrained<Evidence<BatchSummary>>;
}

/** The argument of `submitBatch`. The chain client makes one. */
export class GatedBatch extends structOf<GatedBatchFields>({
  summary: BatchSummary,
  policy: GatedPolicy,
  ticket: PublicKey,
  entries: Unconstrained.withEmpty([]),
  evidence: Unconstrained.withEmpty(undefined),
}) {
  static async from(
    keyed: KeyedProof,
    { policy, ticket }: Pick<GatedBatchFields, 'policy' | 'ticket'>,
    entries: readonly OpenEntry[],
  ): Promise<GatedBatch> {
    const evidence = await summaries.parse(keyed);
    return new GatedBatch({
      summary: evidence.proof.publicInput,
      policy,
      ticket,
      entries: Unconstrained.from(entries),
      evidence: Unconstrained.from(evidence),
    });
  }
}

export interface Slot<M> {
  isUsed: Bool;
  message: M;
  entry: Admitted;
}

/** Verifies a batch, and returns exactly its entries. An unused slot repeats the first. */
export function openBatch<M extends Message>(
  batch: GatedBatch,
  terms: Terms,
  messageType: Provable<M> | undefined,
): Slot<M>[] {
  const { summary, policy, ticket, entries } = batch;
  summaries.verify(batch.evidence, summary, [Field(PINNED_KEY_HASHES.gatedBatch)]);
  summary.policyId.assertEquals(policy.id(), 'the batch is for another policy');
  summary.network.assertEquals(contextOf(terms), 'the batch is for another zkApp or method');
  summary.listBefore.assertEquals(listStartOf(ticket), 'the batch is for another ticket');

  let list = summary.listBefore;
  const slots = Array.from({ length: GATED_BATCH_SIZE }, (_, index): Slot<M> => {
    const given = (): OpenEntry => entries.get()[index] ?? entries.get()[0];
    const isUsed = Provable.witness(Bool, () => index < entries.get().length);
    const [nullifier, outputsHash] = Provable.witnessFields(2, () => [
      given().nullifier,
      given().outputsHash,
    ]);
    const message = (messageType &&
      Provable.witness(messageType, () =>
        messageType.fromFields(toFields(given().message), messageType.toAuxiliary()),
      )) as M;
    const listed = { policyId: outputsHash, key: nullifier, message: digestOf(message).hash };
    list = Provable.if(isUsed, pushAction(list, listed), list);
    const entry = admitted(policy, { nullifier, outputsHash }, () => given().outputs);
    return { isUsed, message, entry };
  });
  list.assertEquals(summary.listAfter, 'these are not the entries that the batch proves');
  return slots;
}
