import { Batch } from '../../../contracts/batch/batch.js';
import { MAX_BATCH_SIZE, planBatch } from '../../../contracts/proving/batch.js';
import { CredentialVerifier } from '../../../contracts/verifier/credential-verifier.js';
import { Policy, zkAppAudienceOf } from '../../../contracts/policy/policy.js';
import { InputError } from '../../errors.js';
import type { VerificationKeyLike } from '../../presentation/provers/prover.js';
import type { PresentationRequest } from '../../presentation/request/request.js';
import { verify } from '../../presentation/verify.js';
import type { ChainClient } from '../client.js';
import { inProcessRunner, proveBatchOn, type ProofRunner } from '../proof-runner.js';
import { admissionNow, queueAudienceOf, specKeyOf } from '../submit.js';
import type { Receipt } from '../transactions.js';
import {
  screen,
  sendInBatches,
  type BatchEntry,
  type RefusedEntry,
  type Screened,
} from './screen.js';

export interface BatchOptions {
  /** The Spec's key. Default: from the key cache, or compiled. */
  verificationKey?: VerificationKeyLike;
  /** Default: this process. */
  runner?: ProofRunner;
  /** Seconds that an entry must stay valid, to outlast the proving. Default: half its lifetime. */
  margin?: number;
  /** Called for each transaction, so that a later failure hides none that landed. */
  onQueued?(receipt: BatchReceipt): void;
}

export interface BatchReceipt extends Receipt {
  /** Places in the list that was given. These are queued, not yet accepted. */
  queued: number[];
}

export interface BatchResult {
  /** With a nullifier, the argument of `lookUp`. */
  policy: Policy;
  /** One, unless there are over 341 entries or they were proved against different issuer roots. */
  transactions: BatchReceipt[];
  refused: RefusedEntry[];
}

/** Merges many owners' presentations of one request, and queues them all with one proof. */
export async function submitBatch(
  client: ChainClient,
  request: PresentationRequest,
  entries: readonly BatchEntry[],
  options: BatchOptions = {},
): Promise<BatchResult> {
  const { network, sender } = queueAudienceOf(client, request);
  if (sender !== undefined) {
    throw new InputError('REQUEST_INVALID', 'a request that names a sender cannot be batched');
  }
  const { proofsEnabled } = client.source;
  const { runner = inProcessRunner({ proofsEnabled }), margin = request.lifetime / 2 } = options;
  const verificationKey = options.verificationKey ?? (await specKeyOf(request));
  const policy = Policy.fromRequest(request, verificationKey, 'queue');
  const terms = { policy, network, verificationKey };
  const now = await client.slotStart();
  const admit = await admissionNow(client, request);
  const screened = await client.progress(`Checking ${entries.length} presentation(s)`, () =>
    screen(request, entries, now + margin * 1000, async (own, presentation) => {
      const context = { ...admit(own, presentation), verificationKey };
      if (proofsEnabled) await verify(own, presentation, context);
      const item = { proof: presentation.toJsonProof(), message: zkAppAudienceOf(own).message };
      await planBatch(terms, [item]);
      return item;
    }),
  );

  const transactions: BatchReceipt[] = [];
  const checkNow = async (): Promise<(entry: Screened<unknown>) => unknown> => {
    const admitNow = await admissionNow(client, request);
    return (entry) => admitNow(entry.request, entry.presentation);
  };
  await sendInBatches(screened, MAX_BATCH_SIZE, checkNow, async (group) => {
    await client.prepare('verifier');
    const { leaves, actions } = await planBatch(terms, group);
    const proof = await client.progress(`Merging ${group.length} presentation(s)`, () =>
      proveBatchOn(runner, leaves),
    );
    const batch = await Batch.from(proof, actions);
    const verifier = new CredentialVerifier(client.verifierAddress);
    const sent = await client.send(() => verifier.submitBatch(policy, batch));
    const receipt = { ...sent, queued: group.map(({ index }) => index) };
    transactions.push(receipt);
    options.onQueued?.(receipt);
  });
  return { policy, transactions, refused: screened.refused };
}
