import { Batch } from '../../../contracts/batch/batch.js';
import { MAX_BATCH_SIZE, planBatch } from '../../../contracts/proving/batch.js';
import { CredentialVerifier } from '../../../contracts/verifier/credential-verifier.js';
import { Policy } from '../../../contracts/policy/policy.js';
import { InputError } from '../../errors.js';
import type { VerificationKeyLike } from '../../presentation/provers/prover.js';
import type { PresentationRequest } from '../../presentation/request/request.js';
import type { ChainClient } from '../client.js';
import { inProcessRunner, mergeAll, type ProofRunner } from '../proof-runner.js';
import { queueAudienceOf, specKeyOf } from '../submit.js';
import type { Receipt } from '../transactions.js';
import { screen, type BatchEntry, type RefusedEntry, type ScreenedEntry } from './screen.js';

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
  const registry = 'registry' in request.trust ? await client.registry() : undefined;
  const { accepted, refused } = await client.progress(
    `Checking ${entries.length} presentation(s)`,
    () =>
      screen(entries, {
        ...terms,
        request,
        registry,
        proofsEnabled,
        now,
        landsBy: now + margin * 1000,
      }),
  );

  const transactions: BatchReceipt[] = [];
  for (const group of intoBatches(accepted)) {
    await client.prepare('verifier');
    const { leaves, actions } = await planBatch(terms, group);
    const proof = await client.progress(`Merging ${group.length} presentation(s)`, () =>
      mergeAll(
        leaves.map((leaf) => runner.run({ kind: 'batch-leaf', leaf })),
        (left, right) => runner.run({ kind: 'batch-merge', left, right }),
      ),
    );
    const batch = await Batch.from(proof, actions);
    const verifier = new CredentialVerifier(client.verifierAddress);
    const sent = await client.send(() => verifier.submitBatch(policy, batch));
    const receipt = { ...sent, queued: group.map(({ index }) => index) };
    transactions.push(receipt);
    options.onQueued?.(receipt);
  }
  return { policy, transactions, refused };
}

function intoBatches(entries: ScreenedEntry[]): ScreenedEntry[][] {
  const batches: ScreenedEntry[][] = [];
  for (const entry of entries) {
    const open = batches.find(
      (batch) => batch[0].issuersRoot === entry.issuersRoot && batch.length < MAX_BATCH_SIZE,
    );
    if (open) open.push(entry);
    else batches.push([entry]);
  }
  return batches;
}
