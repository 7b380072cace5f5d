import '#platform';
import { afterAll, beforeAll, describe, expect, test } from '@jest/globals';
import {
  AccountUpdate,
  fetchAccount,
  fetchCurrentSlot,
  fetchEvents,
  fetchLastBlock,
  fetchTransactionStatus,
  Field,
  Mina,
  PrivateKey,
  UInt64,
} from 'o1js';
import { graphqlSource } from '../../src/chain/graphql-source.js';
import { startLocalnet, type Localnet } from '../../src/localnet/index.js';
import '../support/chain-speed.js';
import { emit, FEE, signed } from './support.js';

const WINDOW = 4;
let net: Localnet;
let accounts: Mina.TestPublicKey[];

beforeAll(async () => {
  net = await startLocalnet({ proofsEnabled: false, instantBlocks: false, archiveWindow: WINDOW });
  accounts = [...net.node.blockchain.testAccounts];
  Mina.setActiveInstance(Mina.Network({ mina: net.url, archive: net.archiveUrl }));
});
afterAll(() => net.close());

async function post(url: string, body: unknown) {
  const headers = { 'content-type': 'application/json' };
  const response = await fetch(url, { method: 'POST', headers, body: JSON.stringify(body) });
  return { status: response.status, ...((await response.json()) as any) };
}

describe('the daemon', () => {
  test('serves accounts, and null for an absent one', async () => {
    const { account } = await fetchAccount({ publicKey: accounts[9] });
    expect(account?.balance.toBigInt()).toBe(1000n * 10n ** 9n);
    expect(account?.zkapp).toBeUndefined();
    const absent = await fetchAccount({ publicKey: PrivateKey.random().toPublicKey() });
    expect(absent.error?.statusCode).toBe(404);
  });

  test('has a block for every slot of the clock', async () => {
    const before = await fetchLastBlock();
    net.node.skipSlots(3);
    const after = await fetchLastBlock();
    expect(after.blockchainLength.sub(before.blockchainLength).toBigint()).toBe(3n);
    expect(Number(await fetchCurrentSlot())).toBe(Number(`${before.globalSlotSinceGenesis}`) + 3);
    expect(await (await graphqlSource(net)).clock()).toEqual(net.node.clock);
  });

  test('pools a transaction, counts its nonce, and includes it', async () => {
    const [payer] = accounts;
    const source = await graphqlSource(net);
    const pending = await (await signed(payer, () => emit(payer, 1))).send();
    expect(await fetchTransactionStatus(pending.hash)).toBe('PENDING');
    expect(await source.outcome(pending.hash)).toEqual({ status: 'pending' });
    expect(await source.nextNonce(payer)).toBe(1);
    const { height } = net.node.produceBlock();
    expect((await pending.wait()).inclusionBlockHeight).toBe(height);
    expect(await fetchTransactionStatus(pending.hash)).toBe('INCLUDED');
    expect(await source.outcome('unheard of')).toEqual({ status: 'unknown' });
  });

  test('includes a failing transaction, takes its fee, and archives nothing of it', async () => {
    const payer = accounts[1];
    const pending = await (await signed(payer, () => emit(payer, 1, { fail: true }))).send();
    net.node.produceBlock();
    await expect(pending.wait()).rejects.toThrow('Valid_while_precondition_unsatisfied');
    const { account } = await fetchAccount({ publicKey: payer });
    expect(account?.balance.toBigInt()).toBe(1000n * 10n ** 9n - BigInt(FEE));
    expect(await fetchEvents({ publicKey: payer.toBase58() })).toEqual([]);
    expect(await Mina.fetchActions(payer)).toEqual([]);
  });

  test('reports a missing permission after inclusion', async () => {
    const pending = await (
      await signed(accounts[2], () => {
        AccountUpdate.create(accounts[3]).send({ to: accounts[2], amount: 1 });
      })
    ).send();
    net.node.produceBlock();
    await expect(pending.wait()).rejects.toThrow('Update_not_permitted_balance');
  });

  test('refuses at the pool what a daemon refuses there', async () => {
    const payer = accounts[4];
    const send = async (options: object, value = 1) =>
      (await signed(payer, () => emit(payer, value), options)).send();
    await expect(send({ nonce: 5 })).rejects.toThrow('Invalid_nonce');
    await expect(send({ fee: 1 })).rejects.toThrow('Insufficient_fee');
    await expect(send({ fee: UInt64.from(10n ** 15n) })).rejects.toThrow('Insufficient_funds');
    const forged = await signed(payer, () => emit(payer, 1));
    forged.transaction.memo = 'changed after signing';
    await expect(forged.send()).rejects.toThrow('Invalid_signature');

    const first = await send({});
    await expect(send({}, 2)).rejects.toThrow('Insufficient_replace_fee');
    const second = await send({ fee: 2 * FEE }, 2);
    net.node.produceBlock();
    expect(await fetchTransactionStatus(first.hash)).toBe('UNKNOWN');
    expect(await fetchTransactionStatus(second.hash)).toBe('INCLUDED');
  });

  test('answers bad requests with an error', async () => {
    expect((await post(net.url, { nothing: 1 })).status).toBe(400);
    expect((await post(net.url, { query: '{ nope }' })).errors[0].message).toMatch('nope');
    const query = 'mutation { sendZkapp(input: { zkappCommand: { a: 1 } }) { zkapp { hash } } }';
    expect((await post(net.url, { query })).errors[0].message).toMatch('Malformed zkApp command');
  });

  test('names a port that is taken', async () => {
    const port = Number(new URL(net.url).port);
    await expect(startLocalnet({ port })).rejects.toThrow('the port is in use');
  });
});

describe('the archive', () => {
  let payer: Mina.TestPublicKey;
  let states: string[];

  beforeAll(async () => {
    payer = accounts[5];
    let nonce = 0;
    for (const block of [[1, 2], [3]]) {
      for (const value of block) {
        await (await signed(payer, () => emit(payer, value), { nonce: nonce++ })).send();
      }
      net.node.produceBlock();
    }
    states = ((await Mina.fetchActions(payer)) as any[]).map(({ hash }) => hash);
  });

  test("gives o1js the actions that lead to the account's state", async () => {
    const { account } = await fetchAccount({ publicKey: payer });
    expect(states).toHaveLength(3);
    expect(states[2]).toBe(account?.zkapp?.actionState[0].toString());
  });

  test('knows action states at the end of a block only', async () => {
    const from = (state: string) => Mina.fetchActions(payer, { fromActionState: Field(state) });
    expect(await from(states[1])).toEqual([{ actions: [['3']], hash: states[2] }]);
    expect(await from(states[0])).toMatchObject({ error: { statusCode: 404 } });
  });

  test('scans only its window, which the source pages past', async () => {
    net.node.skipSlots(3 * WINDOW);
    const publicKey = payer.toBase58();
    expect(await fetchEvents({ publicKey })).toEqual([]);
    await expect(fetchEvents({ publicKey, from: 1, to: 2 + WINDOW })).rejects.toThrow('range');
    const source = await graphqlSource(net);
    for (const kind of ['events', 'actions'] as const) {
      const blocks = await source.emitted(kind, payer, 0, await source.tip());
      expect(blocks.map(({ updates }) => updates)).toEqual([[[['1']], [['2']]], [[['3']]]]);
    }
  });
});
