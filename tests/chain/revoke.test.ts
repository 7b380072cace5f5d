import { afterAll, beforeAll, expect, test } from '@jest/globals';
import type { ChainSource, StepReporter } from '../../src/chain/index.js';
import { addressOf, issuer } from '../support/people.js';
import { deployOnLocalnet, refusal } from './support.js';

let chain: Awaited<ReturnType<typeof deployOnLocalnet>>;
let lastId = 0n;
const newIds = (count: number) => Array.from({ length: count }, () => ++lastId);
const rivalRevokes = () => chain.client.revoke(issuer, newIds(1));
const revokeWith = (options: object, ids: bigint[]) =>
  chain.newClient({ feePayer: chain.users[0].key, ...options }).revoke(issuer, ids);
const revoked = async () => (await chain.newClient().registry()).revocations.length - 1;

beforeAll(async () => {
  chain = await deployOnLocalnet();
  await chain.client.register(chain.admin, addressOf(issuer), ['*']);
});
afterAll(() => chain.net.close());

test("a transaction holds 120 ids, and the rest resume after another's revocation", async () => {
  const real = chain.client.source;
  const calls: string[] = [];
  const source: ChainSource = Object.assign(Object.create(real), {
    outcome: (hash: string) => (calls.push('wait'), real.outcome(hash)),
    async send(transaction: Parameters<ChainSource['send']>[0]) {
      calls.push(`send ${transaction.transaction.accountUpdates.length}`);
      const hash = await real.send(transaction);
      if (calls.length === 1) rival = rivalRevokes();
      return hash;
    },
    // Asked between two sends, outside the prover's lock.
    account: async (...args: Parameters<ChainSource['account']>) => {
      await rival;
      return real.account(...args);
    },
  });
  let rival: Promise<unknown> | undefined;
  expect(await revokeWith({ source }, newIds(121))).toHaveLength(2);
  expect(calls).toEqual(['send 15', 'send 1', 'wait', 'wait', 'send 1', 'wait']);
  expect(await revoked()).toBe(122);
});

test('overtaken during every proof, it gives up and has paid no fee', async () => {
  const nonce = () => chain.client.source.nextNonce(chain.users[0]);
  const before = await nonce();
  const progress: StepReporter = async (_label, work) => (await rivalRevokes(), work());
  await expect(revokeWith({ progress }, newIds(9))).rejects.toMatchObject(
    refusal('REGISTRY_CHANGED', /keep landing first/),
  );
  expect(await nonce()).toBe(before);
});
