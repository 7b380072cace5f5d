import { Field, PrivateKey } from 'o1js';
import { GATED_BATCH_SIZE, GatedBatch } from '../../../contracts/gated/batch.js';
import type { GatedContract } from '../../../contracts/gated/gated-contract.js';
import { zkAppAudienceOf } from '../../../contracts/policy/policy.js';
import { outputsOf } from '../../../contracts/policy/submission.js';
import { planGatedBatch } from '../../../contracts/proving/batch.js';
import { hashText, toBigInts } from '../../core/hash.js';
import { RefusedError } from '../../errors.js';
import type { Json } from '../../io/json.js';
import { messageFields, type Call } from '../../presentation/request/message.js';
import type { PresentationRequest } from '../../presentation/request/request.js';
import type { BatchOptions, BatchReceipt, BatchResult } from '../batch/aggregate.js';
import { screen, sendInBatches, type BatchEntry, type Screened } from '../batch/screen.js';
import { inProcessRunner, proveBatchOn } from '../proof-runner.js';
import { hasTimeToLand, specKeyOf } from '../submit.js';
import type { GatedCaller } from './caller.js';

export type GatedBatchResult = Omit<BatchResult, 'policy'>;

export async function submitGatedBatch(
  client: GatedCaller<GatedContract>,
  request: PresentationRequest,
  entries: readonly BatchEntry[],
  options: BatchOptions = {},
): Promise<GatedBatchResult> {
  const { proofsEnabled } = client.source;
  // A presentation on a checkpoint may have only half of the delay left.
  const usual = Math.min(request.lifetime / 2, (request.revocationDelay ?? Infinity) / 4);
  const { runner = inProcessRunner({ proofsEnabled }), margin = usual } = options;
  const state = await client.state();
  const policy = await client.acceptedPolicy(request, state);
  const { method } = zkAppAudienceOf(request).call as Call;
  client.argumentsOf(`${method}Batch`);
  await client.prepare();
  const verificationKey = options.verificationKey ?? (await specKeyOf(request));
  const landsBy = state.now + margin * 1000;
  const screened = await client.progress(`Checking ${entries.length} presentation(s)`, () =>
    screen(request, entries, landsBy, async (own, presentation) => {
      // The single method runs the zkApp's own checks, one of which would sink a whole batch.
      const { end } = await client.rehearse(own, presentation, verificationKey);
      if (end <= landsBy) throw tooLate();
      const { message, call } = zkAppAudienceOf(own);
      const { type, value } = call as Call;
      const open = {
        nullifier: presentation.statement.nullifier.toBigInt(),
        outputsHash: presentation.statement.outputsHash.toBigInt(),
        outputs: outputsOf(own, presentation),
        message: toBigInts(messageFields(type, value as Json)),
      };
      return { proof: presentation.toJsonProof(), message, open, end };
    }),
  );

  const names = {
    network: Field(state.network),
    scope: Field(state.scope),
    method: Field(hashText(method)),
  };
  const terms = { policy, app: client.address, ...names };
  const transactions: BatchReceipt[] = [];
  const checkNow = async (): Promise<(entry: Screened<{ end: number }>) => void> => {
    const { moment, admit } = await client.admissionNow(request);
    return (entry) => {
      admit(entry.request, entry.presentation);
      if (!hasTimeToLand(moment, entry.end)) throw tooLate();
    };
  };
  await sendInBatches(screened, GATED_BATCH_SIZE, checkNow, async (group) => {
    const ticketKey = PrivateKey.random();
    const ticket = ticketKey.toPublicKey();
    const { leaves } = await planGatedBatch({ terms, ticket, verificationKey }, group);
    const proof = await client.progress(`Merging ${group.length} presentation(s)`, () =>
      proveBatchOn(runner, leaves),
    );
    const batch = await GatedBatch.from(
      proof,
      { policy, ticket },
      group.map(({ open }) => open),
    );
    const sent = await client.sendFunded(
      () => client.invoke(`${method}Batch`, [batch]),
      [ticketKey],
    );
    const receipt = { ...sent, queued: group.map(({ index }) => index) };
    transactions.push(receipt);
    options.onQueued?.(receipt);
  });
  return { transactions, refused: screened.refused };
}

function tooLate(): RefusedError {
  return new RefusedError('EXPIRED', 'its time would run out before its batch lands');
}
