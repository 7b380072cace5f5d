import '#platform';
import { readFileSync } from 'node:fs';
import { afterAll, beforeAll, expect, test } from '@jest/globals';
import { Mina, VerificationKey } from 'o1js';
import { graphqlSource, localSource, type ChainSource } from '../../src/chain/index.js';
import { transact } from '../../src/chain/transactions.js';
import { startLocalnet, type Localnet } from '../../src/localnet/index.js';
import '../support/chain-speed.js';
import { emit, signed } from './support.js';

const COMPOSITE = 'tests/fixtures/v1/presentation-composite.json';

let net: Localnet;
let source: ChainSource;
let payer: Mina.TestPublicKey;

beforeAll(async () => {
  net = await startLocalnet({ instantBlocks: false, proofsEnabled: false });
  source = await graphqlSource(net);
  [payer] = net.node.blockchain.testAccounts;
});
afterAll(() => net.close());

const send = (on: ChainSource, value: number, options = {}) =>
  transact(on, { feePayer: payer.key, ...options }, async () => emit(payer, value, options));

/** With this clock, the client does not foresee that `fail` fails. */
const wrongClock = { currentSlot: async () => 4e9 };

/** A source that produces a block once `count` transactions wait. */
const producingAt = (count: number, changes: Partial<ChainSource> = {}): ChainSource =>
  Object.assign(Object.create(source), changes, {
    outcome(hash: string) {
      if (net.node.pooled().length >= count) net.node.produceBlock();
      return source.outcome(hash);
    },
  });

test('transactions of one payer share a block, each with its own nonce', async () => {
  const together = producingAt(3);
  const receipts = await Promise.all([1, 2, 3].map((value) => send(together, value)));
  expect(new Set(receipts.map(({ height }) => height)).size).toBe(1);
});

test('a nonce that another process took is chosen again', async () => {
  let calls = 0;
  await send(
    producingAt(1, { nextNonce: async (key) => (calls++ ? source.nextNonce(key) : 0) }),
    4,
  );
  expect(calls).toBe(2);
});

test('a failure after inclusion is put into words', async () => {
  await expect(send(producingAt(1, wrongClock), 5, { fail: true })).rejects.toMatchObject({
    code: 'TRANSACTION_FAILED',
    message: expect.stringMatching(
      /^transaction 5J.*outside the slots in which it is valid \(Valid_while/,
    ),
  });
});

test('a fee that is too low, and a wait that is too long, are named', async () => {
  await expect(send(source, 6, { fee: 1n })).rejects.toThrow('the fee is too low');
  await expect(send(source, 6, { timeout: 1 })).rejects.toThrow('may still be applied');
});

test('an oversized proof or key is turned away before the ledger reads it', async () => {
  Mina.setActiveInstance(net.node.blockchain);
  const command = async () => JSON.parse((await signed(payer, () => emit(payer, 7))).toJSON());
  const [withProof, withKey] = [await command(), await command()];
  const text = atob(JSON.parse(readFileSync(COMPOSITE, 'utf8')).proof.data);
  withProof.accountUpdates[0].authorization.proof = btoa(text.replace('"\\015"', '"\\028"'));
  await expect(net.node.submit(withProof)).rejects.toThrow('Invalid_proof');
  const { data, hash } = VerificationKey.dummySync();
  const oversized = { data: btoa(`\x1c${atob(data).slice(1)}`), hash: hash.toString() };
  withKey.accountUpdates[0].body.update.verificationKey = oversized;
  await expect(net.node.submit(withKey)).rejects.toThrow('Invalid_verification_key');
});

test('in process too, a failed transaction leaves no action', async () => {
  const blockchain = await Mina.LocalBlockchain({ proofsEnabled: false });
  const local = localSource(blockchain);
  blockchain.addAccount(payer, '1000000000');
  await expect(send({ ...local, ...wrongClock }, 1, { fail: true })).rejects.toThrow('Valid_while');
  await send(local, 2);
  expect(await local.emitted('actions', payer, 0, await local.tip())).toEqual([
    { height: 2, slot: 0, updates: [[['2']]] },
  ]);
});
