/** Provers that lie about the chain's state, or about the proofs that they merge. */
import { afterEach, beforeAll, describe, expect, jest, test } from '@jest/globals';
import { Field, PrivateKey, type PublicKey } from 'o1js';
import { batchProgram, BatchSummary, joinSummaries } from '../../contracts/batch/batch-program.js';
import { planSettlement, proveSettlement, Revocation, Settlement } from '../../contracts/index.js';
import {
  Cursor,
  settlementProgram,
  SettlementRange,
} from '../../contracts/queue/settlement-program.js';
import { nullifierRoots } from '../../contracts/verifier/state.js';
import { hashText } from '../../src/core/hash.js';
import { planFor, policyOn, submissionFor, submit } from '../support/chain-statements.js';
import { CLOCK, START_SLOT, startChain, STATE_CHANGED, timeOf } from '../support/chain.js';
import type { Chain } from '../support/chain.js';

const NEWEST_SLOT = 0;
const [NETWORK_HASH, SLOT_ZERO] = [2, 3].map((offset) => nullifierRoots.size + offset);
let chain: Chain;

beforeAll(async () => void (chain = await startChain()));
afterEach(() => void jest.restoreAllMocks());

/** Proves `body` as if one field of an account's state were `value`, for the real ledger to judge. */
async function sendLying(
  [address, index, value]: [PublicKey, number, bigint | number],
  body: () => Promise<unknown>,
) {
  const honest = chain.local.getAccount;
  const spy = jest.spyOn(chain.local, 'getAccount').mockImplementation((key, token) => {
    const account = honest(key, token);
    if (key.equals(address).toBoolean()) account.zkapp!.appState[index] = Field(value);
    return account;
  });
  const transaction = await chain.prepare(body);
  spy.mockRestore();
  await transaction.send();
}

describe('a prover cannot choose', () => {
  test("the verifier's clock or network", async () => {
    const gate = policyOn(chain, 'gate');
    const expired = { validFrom: timeOf(START_SLOT - 10), validUntil: timeOf(START_SLOT) - 1 };
    const lies = [
      [expired, SLOT_ZERO, CLOCK.slotZero - CLOCK.slotLength],
      [{ network: 'mainnet' }, NETWORK_HASH, hashText('mainnet')],
    ] as const;
    for (const [claim, index, value] of lies) {
      const submission = await submissionFor(chain, gate, claim);
      await expect(
        sendLying([chain.verifierKey, index, value], () => chain.verifier.verify(gate, submission)),
      ).rejects.toThrow(STATE_CHANGED);
    }
  });

  test('the revocations that it adds to', async () => {
    const issuer = PrivateKey.random();
    await chain.register(issuer.toPublicKey());
    const revoking = (id: bigint) =>
      chain.prepare(() =>
        chain.registry.revoke(Revocation.sign(issuer, chain.registryKey, [id]), chain.view()),
      );
    const [first, second] = [await revoking(1n), await revoking(2n)];
    await first.send();
    await expect(second.send()).rejects.toThrow(STATE_CHANGED);
  });
});

describe('a settler cannot choose', () => {
  async function settlementOf(queue: Parameters<typeof planSettlement>[0]) {
    const { steps } = planSettlement(queue);
    return Settlement.from(await proveSettlement(steps, { proofsEnabled: false }));
  }

  test('a later action to start from, and so skip a first use', async () => {
    const policy = policyOn(chain, 'queue');
    for (const message of [1, 2]) await submit(chain, policy, { message });
    const { map, pending } = chain.queue();
    const { actionState } = planSettlement({ ...chain.queue(), maxActions: 1 });
    const skipping = await settlementOf({ map, actionState, pending: pending.slice(1) });
    await expect(chain.send(() => chain.verifier.settle(skipping))).rejects.toThrow(STATE_CHANGED);
  });

  test('an older slot of the ring as the newest, and so forget a nullifier', async () => {
    const policy = policyOn(chain, 'queue');
    const { map } = chain.queue();
    await submit(chain, policy);
    await chain.settle();
    await submit(chain, policy, { message: 1 });
    const forgetting = await settlementOf({ ...chain.queue(), map });
    await expect(
      sendLying([chain.verifierKey, NEWEST_SLOT, 0], () => chain.verifier.settle(forgetting)),
    ).rejects.toThrow(STATE_CHANGED);
  });
});

describe('a merge verifies both parts and claims no more than they do', () => {
  async function expectOnlyHonest(program: any, whole: unknown, halves: unknown[], error: RegExp) {
    const type = program.publicInputType;
    const parts = halves.map((publicInput) => ({ publicInput, verify: jest.fn() }));
    await program.rawMethods.merge(whole, ...parts);
    for (const { verify } of parts) expect(verify).toHaveBeenCalled();
    const fields: Field[] = type.toFields(whole);
    for (const [index, field] of fields.entries()) {
      const claimed = type.fromFields(fields.with(index, field.add(1)));
      await expect(program.rawMethods.merge(claimed, ...parts)).rejects.toThrow(error);
    }
  }

  test('of settlements', async () => {
    const [start, middle, end] = [1, 2, 3].map((at) => Cursor.at(Field(at), Field(at)));
    const range = (from: Cursor, to: Cursor) => new SettlementRange({ from, to });
    const halves = [range(start, middle), range(middle, end)];
    await expectOnlyHonest(settlementProgram, range(start, end), halves, /does not span/);
  });

  test('of batches', async () => {
    const claims = [1, 2, 3].map((nullifier) => ({ nullifier }));
    const { leaves } = await planFor(chain, policyOn(chain, 'queue'), claims);
    const [left, right] = leaves.map(({ summary }) =>
      BatchSummary.fromFields(summary.map((field) => Field(field))),
    );
    const whole = joinSummaries(left, right);
    await expectOnlyHonest(batchProgram, whole, [left, right], /summary is not that of/);
    for (const name of ['policyId', 'network'] as const) {
      const other = new BatchSummary({ ...right, [name]: Field(1) });
      expect(() => joinSummaries(left, other)).toThrow(`differ in ${name}`);
    }
  });
});
