import { beforeAll, beforeEach, describe, expect, test } from '@jest/globals';
import { AccountUpdate, Field, method, Mina, Unconstrained } from 'o1js';
import { BatchSummary } from '../../../contracts/batch/batch-program.js';
import { Terms } from '../../../contracts/gated/admission.js';
import { gatedBatchProgram, type OpenEntry } from '../../../contracts/gated/batch.js';
import { LEAST_UPDATES } from '../../../contracts/gated/queue.js';
import { SETTLED, settledRoots } from '../../../contracts/gated/state.js';
import { planGatedBatch, proveBatch } from '../../../contracts/proving/batch.js';
import { planSettlement, proveSettlement } from '../../../contracts/proving/settlement.js';
import { Choice, GatedBatch, GatedContract, SettledWitness } from '../../../contracts/public.js';
import { decodeActions, Settlement, Submission } from '../../../contracts/public.js';
import { Actions, NULLIFIER_MAP_HEIGHT } from '../../../contracts/queue/entries.js';
import { hashText } from '../../../src/core/hash.js';
import { IndexedMap } from '../../../src/core/indexed-map.js';
import { hashOutputs } from '../../../src/presentation/circuit/statement.js';
import { NETWORK, newAddress, startChain, STATE_CHANGED, type Chain } from '../../support/chain.js';
import { at, deploy, OUT_OF_TIME, SCOPE, UNSIGNED, verificationKey } from './support.js';
import type { Claim, Deployed } from './support.js';

class Answer extends Choice(['no', 'yes']) {}

class Box extends GatedContract {
  @method async vote(ballot: Submission, answer: Answer) {
    await this.submit(ballot, answer);
  }

  @method async voteBatch(ballots: GatedBatch) {
    await this.submitBatch(ballots, Answer);
  }

  @method override async settle(settlement: Settlement) {
    await super.settle(settlement);
  }

  @method async reward(nullifier: Field, answer: Answer, witness: SettledWitness) {
    await this.assertSettled(nullifier, answer, witness);
  }

  /** Fills the queue without a presentation for each place. */
  @method async fill(key: Field) {
    this.self.body.actions = Actions.pushEvent(this.self.body.actions, [key, key, Field(1)]);
  }
}

const OFF = { proofsEnabled: false };
const REPLAYED = /Account_nonce_precondition_unsatisfied/;
const [no, yes] = [Answer.from('no'), Answer.from('yes')];
const emptyMap = () => IndexedMap.from(NULLIFIER_MAP_HEIGHT);
let chain: Chain;
let box: Deployed<Box>;

beforeAll(async () => void (chain = await startChain()));

const funded = (newAccounts: number, body: () => Promise<unknown>) => async () => {
  AccountUpdate.fundNewAccount(chain.payer, newAccounts);
  await body();
};
const actionsOf = ({ tx }: Awaited<ReturnType<Chain['prepare']>>) =>
  tx.transaction.accountUpdates
    .flatMap(({ body }) => (body.actions.data.length > 0 ? [body.actions.data] : []))
    .map((list) => decodeActions(list.map((action) => action.map(String))));

describe('submit', () => {
  beforeEach(async () => void (box = await deploy(chain, Box)));

  async function voting(newAccounts: number, claim: Claim = {}) {
    const ballot = await box.submissionFor('vote', { message: yes, ...claim });
    return chain.prepare(funded(newAccounts, () => box.app.vote(ballot, yes)));
  }

  test('queues the nullifier and the answer, and its proof works once', async () => {
    await (await voting(1)).send();
    const second = await voting(0);
    const policyId = box.policy.id().toBigInt();
    expect(actionsOf(second)).toEqual([[{ policyId, key: 7n, message: 1n }]]);
    const { body } = second.tx.transaction.accountUpdates.at(-2)!;
    expect(body.useFullCommitment.and(body.authorizationKind.isSigned).toBoolean()).toBe(true);
    const copy = await voting(0);
    await second.send();
    await expect(copy.send()).rejects.toThrow(REPLAYED);
  });

  test('needs a nullifier', async () => {
    await expect(voting(1, { nullifier: 0 })).rejects.toThrow(/counting needs a scope/);
  });
});

describe('a batch', () => {
  beforeAll(async () => void (box = await deploy(chain, Box)));

  const termsWith = (changes: Partial<Terms> = {}) => {
    const [network, scope, method] = [NETWORK, SCOPE, 'vote'].map((it) => Field(hashText(it)));
    return new Terms({ policy: box.policy, app: box.key, network, scope, method, ...changes });
  };
  const entries: OpenEntry[] = [1n, 2n].map((nullifier) => ({
    nullifier,
    outputsHash: hashOutputs([]).toBigInt(),
    outputs: [],
    message: [1n],
  }));

  async function prove({ method = 'vote', ...claim }: Claim & { method?: string } = {}) {
    const ticket = Mina.TestPublicKey.random();
    const terms = termsWith({
      policy: claim.policy ?? box.policy,
      method: Field(hashText(method)),
    });
    const items = await Promise.all(
      entries.map(({ nullifier }) => box.itemFor(method, { nullifier, message: yes, ...claim })),
    );
    const { leaves } = await planGatedBatch({ terms, ticket, verificationKey }, items);
    return { leaves, ticket, keyed: await proveBatch(leaves, OFF), entries };
  }

  async function sending(
    { keyed, ticket, entries }: Awaited<ReturnType<typeof prove>>,
    { newAccounts = 1, signers = [ticket] } = {},
  ) {
    const batch = await GatedBatch.from(keyed, { policy: box.policy, ticket }, entries);
    const body = funded(newAccounts, () => box.app.voteBatch(batch));
    return chain.prepare(body, signers);
  }
  const send = async (...given: Parameters<typeof sending>) => (await sending(...given)).send();

  test('queues exactly its entries, once', async () => {
    const proved = await prove();
    const first = await sending(proved);
    expect(actionsOf(first)).toMatchObject([[1n, 2n].map((key) => ({ key, message: 1n }))]);
    await first.send();
    await expect(send(proved, { newAccounts: 0 })).rejects.toThrow(REPLAYED);
  });

  test("needs its ticket's signature", async () => {
    await expect(send(await prove(), { signers: [] })).rejects.toThrow(UNSIGNED);
  });

  test('cannot move to another ticket', async () => {
    const ticket = Mina.TestPublicKey.random();
    await expect(send({ ...(await prove()), ticket })).rejects.toThrow(/another ticket/);
  });

  test('cannot come from another policy', async () => {
    const policy = box.policyWith({ inputsHash: Field(1) });
    await expect(send(await prove({ policy }))).rejects.toThrow(/another policy/);
  });

  test('cannot come from another method', async () => {
    await expect(send(await prove({ method: 'veto' }))).rejects.toThrow(/another zkApp or method/);
  });

  test('cannot come from another program', async () => {
    const proved = await prove();
    const keyed = { ...proved.keyed, verificationKey };
    await expect(send({ ...proved, keyed })).rejects.toThrow(/another program/);
  });

  test('holds only while its presentations do', async () => {
    await expect(send(await prove({ validFrom: at(1) }))).rejects.toThrow(OUT_OF_TIME);
  });

  test.each<[string, OpenEntry[]]>([
    ['drop an entry', [entries[0]]],
    ['add one', [...entries, entries[0]]],
    ['change a nullifier', [entries[0], { ...entries[1], nullifier: 3n }]],
    ['change an answer', [entries[0], { ...entries[1], message: [0n] }]],
    ['change the outputs', [entries[0], { ...entries[1], outputsHash: 1n }]],
  ])('cannot be opened to %s', async (_, entries) => {
    await expect(send({ ...(await prove()), entries })).rejects.toThrow(/not the entries/);
  });

  test.each<[string, () => Partial<Terms>, string, RegExp]>([
    ['policy', () => ({ policy: box.policyWith({ outputsType: Field(1) }) }), 'vote', /r policy/],
    ['method', () => ({ method: Field(hashText('veto')) }), 'veto', /another zkApp or method/],
    ['zkApp', () => ({ app: newAddress() }), 'vote', /another zkApp or method/],
    ['audience', () => ({}), 'veto', /presentation is for another network/],
  ])("has no leaf with another %s than its summary's", async (_, changes, method, error) => {
    const { leaves } = await prove();
    const summary = BatchSummary.fromFields(leaves[0].summary.map((field) => Field(field)));
    const submissions = await Promise.all(
      entries.map(({ nullifier }) => box.submissionFor(method, { nullifier, message: yes })),
    );
    const input = Unconstrained.from({ policy: termsWith(changes()), submissions });
    await expect(gatedBatchProgram.rawMethods.leaf(summary, input)).rejects.toThrow(error);
  });
});

describe('a settlement', () => {
  const TOO_SMALL = /the whole queue, or at least 24 submissions/;
  const start = () => ({ map: emptyMap(), actionState: Actions.emptyActionState().toBigInt() });
  const updates = (count: number) =>
    Array.from({ length: count }, (_, at) => BigInt(at + 1)).map((key) => [
      { policyId: key, key, message: 1n },
    ]);

  async function deployWith(count: number) {
    box = await deploy(chain, Box);
    for (const [{ key }] of updates(count)) await chain.send(() => box.app.fill(Field(key)));
  }

  async function settling(options: Partial<Parameters<typeof planSettlement>[0]>, tail?: object) {
    const plan = planSettlement({ ...start(), pending: [], ...options });
    const keyed = await proveSettlement(plan.steps, OFF);
    const settlement = await Settlement.from(keyed, (tail as never) ?? plan.tail);
    return { ...plan, body: () => box.app.settle(settlement) };
  }
  const settle = async (...given: Parameters<typeof settling>) =>
    chain.send((await settling(...given)).body);

  test('that leaves some of the queue holds 24 submissions', async () => {
    await deployWith(0);
    const pending = updates(LEAST_UPDATES + 1);
    const { body } = await settling({ pending, maxActions: 1, leastUpdates: LEAST_UPDATES });
    await chain.prepare(body);
    const short = await settling({ pending, maxActions: LEAST_UPDATES - 1 });
    await expect(chain.prepare(short.body)).rejects.toThrow(TOO_SMALL);
  });

  test('cannot count submissions that were settled before it', async () => {
    await deployWith(0);
    const pending = updates(LEAST_UPDATES + 1);
    const { tail } = planSettlement({ ...start(), pending, maxActions: 1, leastUpdates: 24 });
    const { map, actionState } = planSettlement({ ...start(), pending, maxActions: 1 });
    const rest = { map, actionState, pending: pending.slice(1), maxActions: LEAST_UPDATES - 1 };
    await expect(chain.prepare((await settling(rest, tail)).body)).rejects.toThrow(TOO_SMALL);
  });

  test('cannot invent an action', async () => {
    await deployWith(0);
    await expect(settle({ pending: updates(1) })).rejects.toThrow(/Account_action_state/);
  });

  test('cannot skip an action', async () => {
    await deployWith(2);
    const { actionState } = planSettlement({ ...start(), pending: updates(1) });
    const { body } = await settling({ actionState, pending: updates(2).slice(1) });
    const lie = (update: AccountUpdate) => SETTLED.set(update, { actionState: Field(actionState) });
    await expect(box.sendLying(lie, body)).rejects.toThrow(STATE_CHANGED);
  });

  test('cannot start from another map', async () => {
    await deployWith(1);
    const { map } = planSettlement({ ...start(), pending: updates(2) });
    await expect(settle({ map, pending: updates(1) })).rejects.toThrow(STATE_CHANGED);
  });

  describe('lets assertSettled', () => {
    const mapOf = (count: number) => planSettlement({ ...start(), pending: updates(count) }).map;
    const rewarding = (key: number, answer: Answer, witness: SettledWitness) => () =>
      box.app.reward(Field(key), answer, witness);

    beforeAll(async () => {
      await deployWith(1);
      await settle({ pending: updates(1) });
    });

    test('pass for what was recorded, and for nothing else', async () => {
      const witness = SettledWitness.at(mapOf(1), 1n);
      await chain.send(rewarding(1, yes, witness));
      await expect(chain.send(rewarding(1, no, witness))).rejects.toThrow(/another message/);
      await expect(chain.send(rewarding(2, yes, witness))).rejects.toThrow(/is not settled/);
    });

    test("refuse a map of the prover's own", async () => {
      const witness = SettledWitness.at(mapOf(2), 2n);
      const lie = (update: AccountUpdate) => settledRoots.fill(update, witness.root);
      await expect(box.sendLying(lie, rewarding(2, yes, witness))).rejects.toThrow(STATE_CHANGED);
    });
  });
});
