/** Transactions on a chain that includes late, through a node that comes and goes. */
import { afterAll, beforeAll, expect, test } from '@jest/globals';
import { AccountUpdate, Bool, Field, PrivateKey, UInt32, type Mina } from 'o1js';
import {
  inProcessRunner,
  submitBatch,
  type ChainSource,
  type StepReporter,
} from '../../src/chain/index.js';
import { InputError } from '../../src/errors.js';
import { newAddress } from '../support/chain.js';
import { gatedWorldOn, person, present as presentGated } from '../support/gated.js';
import { addressOf, issuer } from '../support/people.js';
import { clientLike } from './gated/held.js';
import { deployOnLocalnet, refusal, verificationKey } from './support.js';

let chain: Awaited<ReturnType<typeof deployOnLocalnet>>;
let source: ChainSource;
let payer: Mina.TestPublicKey;
let lastId = 0n;

beforeAll(async () => {
  chain = await deployOnLocalnet();
  await chain.client.register(chain.admin, addressOf(issuer), ['*']);
  [source, payer] = [chain.client.source, chain.users[1]];
  // The client then keeps a real node's margin, while the tests still get their blocks at once.
  expect(await source.includesAtOnce?.()).toBe(true);
  source.includesAtOnce = undefined;
});
afterAll(() => chain.net.close());

const present = () => chain.present(PrivateKey.random());
const skip = (slots: number) => chain.net.node.skipSlots(slots);
const revokeOne = () => chain.client.revoke(issuer, [++lastId]);
const changed = (changes: Partial<ChainSource>): ChainSource =>
  Object.assign(Object.create(source), changes);
const relayer = (options: object = {}) => chain.newClient({ feePayer: payer.key, ...options });
const pay = (options: object) => relayer(options).send(async () => {});

/** Lets something happen once, just after a transaction is proved. */
function afterProving(event: () => unknown): { progress: StepReporter } {
  const events = [event];
  return {
    async progress(label, work) {
      const result = await work();
      if (label.startsWith('Proving')) await events.shift()?.();
      return result;
    },
  };
}

async function expectFees(count: number, work: () => Promise<unknown>) {
  const before = await source.nextNonce(payer);
  await work();
  expect((await source.nextNonce(payer)) - before).toBe(count);
}

const expectFreeRefusal = (work: () => Promise<unknown>, code: string, message?: RegExp) =>
  expectFees(0, () => expect(work()).rejects.toMatchObject(refusal(code, message)));

test('a presentation needs two slots after the current one', async () => {
  const [first, second] = [await present(), await present()];
  skip(37);
  await first.submit(relayer());
  skip(1);
  await expectFreeRefusal(() => second.submit(relayer()), 'EXPIRED', /needs 2 more slots/);
});

test('what changes while a transaction is proved is named, and costs no fee', async () => {
  const overtaken = await present();
  await expectFreeRefusal(
    () => overtaken.submit(relayer(afterProving(revokeOne))),
    'REGISTRY_CHANGED',
  );
  const slow = await present();
  await expectFreeRefusal(() => slow.submit(relayer(afterProving(() => skip(38)))), 'EXPIRED');
});

test.each<[string, (update: AccountUpdate) => void]>([
  ['Account_is_new', ({ account }) => account.isNew.requireEquals(Bool(true))],
  ['Account_nonce', ({ account }) => account.nonce.requireEquals(UInt32.zero)],
  [
    'Account_app_state_3',
    ({ body }) => AccountUpdate.assertEquals(body.preconditions.account.state[3], Field(1)),
  ],
  ['Valid_while', ({ currentSlot }) => currentSlot.requireBetween(UInt32.zero, UInt32.one)],
])('any transaction that would fail on %s is not sent', async (name, require) => {
  const build = async () => require(AccountUpdate.create(chain.options.feePayer.toPublicKey()));
  const message = new RegExp(`not sent.*${name}`);
  await expectFreeRefusal(() => relayer().send(build), 'TRANSACTION_FAILED', message);
});

test('an entry that runs out of time during the merge does not sink its batch', async () => {
  const ageing = await present();
  skip(15);
  const fresh = await present();
  const inProcess = inProcessRunner({ proofsEnabled: false });
  const delays = [23];
  const run: typeof inProcess.run = (job) => (skip(delays.shift() ?? 0), inProcess.run(job));
  await expectFees(1, async () => {
    const options = { verificationKey, runner: { run } };
    expect(await submitBatch(relayer(), fresh.request, [ageing, fresh], options)).toMatchObject({
      transactions: [{ queued: [1] }],
      refused: [{ index: 0, code: 'EXPIRED' }],
    });
  });
});

test("a GatedContract's calls keep the margin, and pay for nothing that cannot land", async () => {
  const world = await gatedWorldOn(source, chain.net.node.blockchain.testAccounts);
  const { client, request } = await world.grant({ revocationDelay: 900 });
  const relay = (options = {}) => clientLike(client, { feePayer: payer.key, ...options });
  await expectFees(1, () => relay(afterProving(() => skip(3))).checkpoint(request));

  const claim = await presentGated(client, request, person(), newAddress());
  const beaten = relay(afterProving(() => claim.act()));
  await expectFreeRefusal(() => claim.act(beaten), 'ALREADY_USED');

  const resting = await presentGated(client, request, person(), newAddress());
  await world.chain.revoke(issuer, [1n]);
  const slow = relay(afterProving(() => skip(8)));
  await expectFreeRefusal(() => resting.act(slow), 'EXPIRED', /before it reaches a block/);

  const { now, slotLength, changeDelay } = await client.state();
  const change = (slots: number) =>
    relay().changePolicy(world.admin.key, request, {
      since: now + changeDelay + slots * slotLength,
    });
  await expectFreeRefusal(() => change(2), 'DATE_INVALID');
  await change(3);

  const poll = await world.poll();
  const ballot = await presentGated(poll.client, poll.request, person(), 'yes');
  const overtaken = afterProving(() => world.chain.revoke(issuer, [2n]));
  const aggregator = clientLike(poll.client, { feePayer: payer.key, ...overtaken });
  await expectFees(0, async () => {
    expect(await aggregator.submitBatch(poll.request, [ballot], { verificationKey })).toMatchObject(
      {
        transactions: [],
        refused: [{ code: 'REGISTRY_CHANGED' }],
      },
    );
  });
});

const away = () => Promise.reject(new InputError('NETWORK_UNREACHABLE', 'the node is away'));

test('a node that is away before and after sending, and loses its answer, costs one fee', async () => {
  let [tips, polls] = [0, 0];
  const flaky = changed({
    tip: () => (++tips < 3 ? away() : source.tip()),
    send: (transaction) => source.send(transaction).then(away),
    outcome: (hash) => (++polls < 15 ? away() : source.outcome(hash)),
  });
  await expectFees(1, () => pay({ source: flaky }));
});

test('a transaction that the node forgot is sent again, and dropped only once its nonce is taken', async () => {
  let sends = 0;
  const forgetful = changed({ send: (signed) => (sends++ ? source.send(signed) : away()) });
  await expectFees(1, () => pay({ source: forgetful }));

  await expect(pay({ source: changed({ send: away }), timeout: 2_000 })).rejects.toMatchObject(
    refusal('TRANSACTION_UNCONFIRMED', /may still be applied/),
  );
  let rival: Promise<unknown> | undefined;
  const replaced = changed({
    send: away,
    outcome: async (hash) => (await (rival ??= pay({ fee: 200_000_000n })), source.outcome(hash)),
  });
  await expect(pay({ source: replaced })).rejects.toMatchObject(refusal('TRANSACTION_DROPPED'));
});

test('a presentation lands two slots late, through a node that bootstraps meanwhile', async () => {
  const { node } = chain.net;
  const entry = await present();
  skip(37);
  node.faults.inclusionDelay = 2;
  let polls = 0;
  const restarting = changed({
    outcome(hash) {
      node.faults.bootstrapping = ++polls < 15;
      if (polls === 15) skip(2);
      return source.outcome(hash);
    },
  });
  await expectFees(1, () => entry.submit(relayer({ source: restarting })));
  expect(polls).toBeGreaterThanOrEqual(15);
});
