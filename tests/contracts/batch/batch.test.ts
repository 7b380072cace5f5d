import { beforeAll, describe, expect, test } from '@jest/globals';
import { Field, Unconstrained } from 'o1js';
import { batchProgram, summarize } from '../../../contracts/batch/batch-program.js';
import {
  Batch,
  MAX_BATCH_SIZE,
  mergeBatches,
  Policy,
  proveLeaf,
} from '../../../contracts/index.js';
import { planBatch, proveBatch, type BatchLeaf } from '../../../contracts/index.js';
import { Actions } from '../../../contracts/queue/entries.js';
import { batchFor, itemFor, planFor, policyOn } from '../../support/chain-statements.js';
import { submissionFor, type Claim } from '../../support/chain-statements.js';
import { NETWORK, newAddress, START_SLOT, startChain } from '../../support/chain.js';
import { STATE_CHANGED, timeOf, type Chain } from '../../support/chain.js';

const OFF = { proofsEnabled: false };
let chain: Chain;
let policy: Policy;

beforeAll(async () => {
  chain = await startChain();
  policy = policyOn(chain, 'queue');
});

const people = (count: number): Claim[] =>
  Array.from({ length: count }, (_, index) => ({ nullifier: index + 1, message: index }));
const send = (batch: Batch, under = policy) =>
  chain.send(() => chain.verifier.submitBatch(under, batch));

test.each([1, 2, 5])('a batch of %i joins the queue in order, as one update', async (count) => {
  const { leaves, actions } = JSON.parse(
    JSON.stringify(await planFor(chain, policy, people(count))),
  );
  await send(await Batch.from(await proveBatch(leaves, OFF), actions));
  const expected = people(count).map((_, index) => ({
    policyId: policy.id().toBigInt(),
    key: policy.keyOf(Field(index + 1)).toBigInt(),
    message: BigInt(index),
  }));
  expect(chain.queue().pending.at(-1)).toEqual(expected);
});

test('a batch applies only while every presentation is valid', async () => {
  const batch = await batchFor(chain, policy, [
    { nullifier: 1 },
    { nullifier: 2, validUntil: timeOf(START_SLOT + 5) },
    { nullifier: 3, validFrom: timeOf(START_SLOT + 2) },
  ]);
  for (const offset of [1, 5]) {
    chain.local.setGlobalSlot(START_SLOT + offset);
    await expect(send(batch)).rejects.toThrow(/Valid_while_precondition_unsatisfied/);
  }
  chain.local.setGlobalSlot(START_SLOT + 4);
  await send(batch);
});

describe('the verifier refuses a batch', () => {
  test('of another policy, network, registry state or program', async () => {
    const batch = await batchFor(chain, policy, people(1));
    await expect(send(batch, policyOn(chain, 'queue'))).rejects.toThrow(/another policy/);
    await expect(
      send(await batchFor(chain, policy, [{ network: 'mainnet' }], 'mainnet')),
    ).rejects.toThrow(/another network/);
    await expect(send(await batchFor(chain, policy, [{ revocationsRoot: 1 }]))).rejects.toThrow(
      STATE_CHANGED,
    );
    const { leaves, actions } = await planFor(chain, policy, people(1));
    const { proof } = await proveBatch(leaves, OFF);
    const rogue = await Batch.from({ proof, verificationKey: { data: '', hash: '5' } }, actions);
    await expect(send(rogue)).rejects.toThrow(/another program/);
  });

  test('whose first entries were never proved', async () => {
    const { leaves, actions } = await planFor(chain, policy, people(3));
    const tail = await Batch.from(await proveLeaf(leaves[1], OFF), actions);
    await expect(send(tail)).rejects.toThrow(/lacks its first entries/);
  });

  test('whose actions or summary were changed', async () => {
    const { leaves, actions } = await planFor(chain, policy, people(2));
    const proved = await proveBatch(leaves, OFF);
    const redirected = actions.with(0, actions[0].with(2, '9'));
    await expect(Batch.from(proved, redirected)).rejects.toThrow(/not the actions/);
    const honest = await Batch.from(proved, actions);
    const summary = { ...honest.summary, listAfter: Actions.fromJSON(redirected).hash };
    await expect(
      send(new Batch({ ...honest, summary, actions: Unconstrained.from(redirected) })),
    ).rejects.toThrow(/of another statement/);
  });
});

describe('an aggregator', () => {
  const leafOf = async (claims: Claim[]) => (await planFor(chain, policy, claims)).leaves[0];

  test.each([0, 1])('cannot redirect or swap entry %i of a leaf', async (index) => {
    const leaf = await leafOf(people(2));
    const withItem = (item: BatchLeaf['items'][number]) =>
      proveLeaf({ ...leaf, items: leaf.items.with(index, item) }, OFF);
    await expect(withItem({ ...leaf.items[index], message: '9' })).rejects.toThrow(
      /zkApp, message/,
    );
    await expect(withItem(await itemFor(chain, policy, { nullifier: 9 }))).rejects.toThrow(
      /summary is not that of/,
    );
  });

  test('cannot claim any other summary, nor use a laxer policy', async () => {
    const leaf = await leafOf(people(2));
    for (const index of leaf.summary.keys()) {
      await expect(
        proveLeaf({ ...leaf, summary: leaf.summary.with(index, '1') }, OFF),
      ).rejects.toThrow(/summary is not that of|another policy|another network/);
    }
    const laxer = leaf.policy.with(-1, '99999999999');
    await expect(proveLeaf({ ...leaf, policy: laxer }, OFF)).rejects.toThrow(/another policy/);
  });

  test.each<['queue' | 'once', Claim, RegExp]>([
    ['queue', { sender: newAddress() }, /for one sender cannot be batched/],
    ['once', {}, /route is not queue/],
  ])('cannot batch past a sender or a route (%s)', async (route, claim, error) => {
    const under = policyOn(chain, route);
    const submission = await submissionFor(chain, under, claim);
    const network = Field(chain.verifierState().network);
    const context = { policyId: under.id(), network, listBefore: Actions.empty().hash };
    const input = Unconstrained.from({ policy: under, submissions: [submission] });
    await expect(
      batchProgram.rawMethods.leaf(summarize(context, submission), input),
    ).rejects.toThrow(error);
  });

  test('cannot merge parts out of order, or hide an older root among newer ones', async () => {
    const { leaves } = await planFor(chain, policy, people(4));
    const [first, second] = await Promise.all(leaves.map((leaf) => proveLeaf(leaf, OFF)));
    await expect(mergeBatches(second, first, OFF)).rejects.toThrow(/do not meet/);
    for (const root of ['issuersRoot', 'revocationsRoot']) {
      const older = await planFor(
        chain,
        policy,
        people(4).map((one) => ({ ...one, [root]: 1 })),
      );
      const stale = await proveLeaf(older.leaves[1], OFF);
      await expect(mergeBatches(first, stale, OFF)).rejects.toThrow(`differ in ${root}`);
    }
  });

  test('is told which item does not fit, and how many do', async () => {
    await expect(planFor(chain, policy, [{}, { scope: 1 }])).rejects.toMatchObject({
      code: 'BATCH_ITEM_REFUSED',
      message: expect.stringMatching(/^item 1: .*another scope/),
    });
    const terms = { policy, network: NETWORK, verificationKey: { data: '', hash: '11' } };
    const item = await itemFor(chain, policy);
    for (const count of [0, MAX_BATCH_SIZE + 1]) {
      await expect(planBatch(terms, Array(count).fill(item))).rejects.toThrow(/1 to 341/);
    }
    const garbled = { ...item, proof: { ...item.proof, proof: 'AAAA' } };
    await expect(planBatch(terms, [garbled])).rejects.toMatchObject({ code: 'PROOF_MALFORMED' });
  });
});
