import { beforeEach, describe, expect, test } from '@jest/globals';
import { Field, Unconstrained } from 'o1js';
import * as contracts from '../../../contracts/index.js';
import { planSettlement, Policy, SettledWitness, Settlement } from '../../../contracts/index.js';
import { PINNED_KEY_HASHES } from '../../../contracts/pinned-keys.js';
import { SettlementRange } from '../../../contracts/queue/settlement-program.js';
import { placeholderProof } from '../../../src/core/side-loading.js';
import { batchFor, policyOn, submissionFor, submit } from '../../support/chain-statements.js';
import { startChain, STATE_CHANGED, type Chain } from '../../support/chain.js';

const OFF = { proofsEnabled: false };
const ACTION_STATE = /Account_action_state_precondition_unsatisfied/;
let chain: Chain;
let policy: Policy;

beforeEach(async () => {
  chain = await startChain();
  policy = policyOn(chain, 'queue');
});

const keyOf = (nullifier: number) => policy.keyOf(Field(nullifier)).toBigInt();
const submitAll = async (...nullifiers: number[]) => {
  for (const nullifier of nullifiers) await submit(chain, policy, { nullifier });
};
const settleProved = async (proved: contracts.KeyedProof) => {
  const settlement = await Settlement.from(proved);
  await chain.send(() => chain.verifier.settle(settlement));
};

function expectSettled(count: number) {
  const { map, counted, pending } = chain.queue();
  expect([counted.length, pending.length]).toEqual([count, 0]);
  expect(chain.verifierState().nullifierRoots[0]).toBe(map.root);
}

describe('settle', () => {
  test('counts a nullifier once, in a batch, across batches and across settlements', async () => {
    const claims = Array.from({ length: 30 }, (_, index) => ({ nullifier: 1 + (index % 28) }));
    await submit(chain, policy, { nullifier: 1, message: 9 });
    for (const batch of [claims, claims.slice(20)]) {
      const proved = await batchFor(chain, policy, batch);
      await chain.send(() => chain.verifier.submitBatch(policy, proved));
    }
    await chain.settle(31);
    expect(chain.queue().pending).toHaveLength(1);
    await chain.settle();
    expectSettled(28);
    expect(chain.queue().counted[0]).toMatchObject({ key: keyOf(1), message: 9n });
  });

  test('and submit do not invalidate each other in flight', async () => {
    await submitAll(1);
    const submission = await submissionFor(chain, policy, { nullifier: 2 });
    const submitting = await chain.prepare(() => chain.verifier.submit(policy, submission));
    const settling = await chain.prepareSettle();
    // Within one slot, which is one block, a new action state replaces the last.
    chain.local.incrementGlobalSlot(1);
    await submitAll(3);
    await settling.send();
    await submitting.send();
    await chain.settle();
    expectSettled(3);
  });

  test('survives four more slots of actions; after five, link steps save the proof', async () => {
    await submitAll(1);
    const plan = planSettlement(chain.queue());
    const proved = await contracts.proveSettlement(plan.steps, OFF);
    const arrive = async (slots: number) => {
      for (let slot = 0; slot < slots; slot++) {
        chain.local.incrementGlobalSlot(1);
        await submitAll(10 + slot);
      }
    };
    await arrive(5);
    await expect(settleProved(proved)).rejects.toThrow(ACTION_STATE);

    const tail = contracts.linkSteps(proved, plan.map, chain.queue().pending.slice(1));
    const linked = await contracts.proveSettlement(tail, OFF);
    const extended = await contracts.mergeSettlements(proved, linked, OFF);
    await arrive(4);
    await settleProved(extended);
    expect([chain.queue().counted.length, chain.queue().pending.length]).toEqual([1, 9]);
  });

  test('by two settlers at once applies one', async () => {
    await submitAll(1, 2);
    const [short, long] = [await chain.prepareSettle(1), await chain.prepareSettle()];
    await short.send();
    await expect(long.send()).rejects.toThrow(STATE_CHANGED);
    await chain.settle();
    expectSettled(2);
  });

  test('refuses a queue with an action dropped, moved, changed or invented', async () => {
    await submitAll(1, 2);
    const queue = chain.queue();
    const [[first], [second]] = queue.pending;
    const forgeries = [
      [[second]],
      [[second], [first]],
      [[first, second]],
      [[{ ...first, message: 1n }], [second]],
      [[first], [second], [{ ...second, key: 5n }]],
    ];
    for (const pending of forgeries) {
      const { steps } = planSettlement({ ...queue, pending });
      await expect(settleProved(await contracts.proveSettlement(steps, OFF))).rejects.toThrow(
        ACTION_STATE,
      );
    }
  });

  test('cannot forget settled nullifiers by starting from an older root', async () => {
    const { map } = chain.queue();
    await submitAll(1);
    await chain.settle();
    await submitAll(1);
    const { steps } = planSettlement({ ...chain.queue(), map });
    await expect(settleProved(await contracts.proveSettlement(steps, OFF))).rejects.toThrow(
      STATE_CHANGED,
    );
  });

  test.each<[string, (range: SettlementRange) => unknown, RegExp]>([
    ['ends inside an update', ({ to }) => (to.openList = Field(1)), /between account updates/],
    ['starts inside one', ({ from }) => (from.openList = Field(1)), /between account updates/],
    ['brings its own tip', ({ from, to }) => (from.tip = to.tip), /starts at the settled/],
    ['settles nothing', (range) => (range.to = range.from), /holds no action/],
  ])('refuses a range that %s', async (_, change, error) => {
    await submitAll(1);
    const [step] = planSettlement(chain.queue()).steps;
    const range = SettlementRange.fromFields(step.range.map((field) => Field(field)));
    change(range);
    const proof = await placeholderProof(SettlementRange.toFields(range));
    const verificationKey = { data: '', hash: PINNED_KEY_HASHES.settlement };
    await expect(settleProved({ proof, verificationKey })).rejects.toThrow(error);
  });

  test('refuses a proof from another program', async () => {
    await submitAll(1);
    const { proof } = await contracts.proveSettlement(planSettlement(chain.queue()).steps, OFF);
    const verificationKey = { data: '', hash: PINNED_KEY_HASHES.batch };
    await expect(settleProved({ proof, verificationKey })).rejects.toThrow(/another program/);
  });
});

describe('assertSettled', () => {
  const witnessOf = (nullifier: number) =>
    SettledWitness.from(chain.queue().map, policy, Field(nullifier));
  const prepare = (nullifier: number, message: number, witness: SettledWitness, under = policy) =>
    chain.prepare(() =>
      chain.verifier.assertSettled(under, Field(nullifier), Field(message), witness),
    );

  test('accepts the first message only, and only once it is settled', async () => {
    await submit(chain, policy, { nullifier: 1, message: 0 });
    await submit(chain, policy, { nullifier: 1, message: 5 });
    expect(() => witnessOf(1)).toThrow(/has not been settled/);
    const early = SettledWitness.from(planSettlement(chain.queue()).map, policy, Field(1));
    await expect(prepare(1, 0, early)).rejects.toMatchObject({ code: 'WITNESS_STALE' });
    await chain.settle();
    await (await prepare(1, 0, witnessOf(1))).send();
    await expect(prepare(1, 5, witnessOf(1))).rejects.toThrow(/with another message/);
  });

  test('ties the witness to its nullifier, policy and root', async () => {
    await submitAll(1);
    await chain.settle();
    const witness = witnessOf(1);
    const laxer = new Policy({ ...policy, lifetime: Field(1e9) });
    await expect(prepare(2, 0, witness)).rejects.toThrow(/is not settled/);
    await expect(prepare(1, 0, witness, laxer)).rejects.toThrow(/is not settled/);
    await expect(prepare(1, 0, witness, policyOn(chain, 'gate'))).rejects.toThrow(/is not queue/);
    const opening = Unconstrained.from({ ...witness.opening.get(), key: keyOf(2) });
    await expect(prepare(2, 0, new SettledWitness({ ...witness, opening }))).rejects.toThrow(
      /is not settled/,
    );
  });

  test('in flight outlives 26 settlements, but not 27', async () => {
    await submitAll(...Array.from({ length: 28 }, (_, index) => index + 1));
    await chain.settle(1);
    const [survivor, casualty] = [
      await prepare(1, 0, witnessOf(1)),
      await prepare(1, 0, witnessOf(1)),
    ];
    for (let settled = 0; settled < 26; settled++) await chain.settle(1);
    await survivor.send();
    await chain.settle(1);
    await expect(casualty.send()).rejects.toThrow(STATE_CHANGED);
  });
});
