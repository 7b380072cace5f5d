import { afterAll, beforeAll, expect, test } from '@jest/globals';
import { tally } from '../../../contracts/examples/weighted-poll.js';
import { graphqlSource } from '../../../src/chain/index.js';
import { newAddress } from '../../support/chain.js';
import { gatedWorldOn, MINA, person, present } from '../../support/gated.js';
import { issuer } from '../../support/people.js';
import { startRealistic, type Realistic } from '../realistic.js';
import { refusal } from '../support.js';
import { clientLike } from './held.js';

let on: Realistic;
let world: Awaited<ReturnType<typeof gatedWorldOn>>;

beforeAll(async () => {
  on = await startRealistic(Number(process.env.FAULT_SEED ?? 1));
  const accounts = on.net.node.blockchain.testAccounts;
  world = await on.repeatable(async () => gatedWorldOn(await graphqlSource(on.net), accounts));
});
afterAll(() => on.net.close());

test('on a realistic node a claim pays once, and a revoked owner is refused', async () => {
  const { client, request } = await on.repeatable(() => world.grant());
  const [honest, revoked, recipient] = [person(), person(), newAddress()];
  const claim = (who = honest) =>
    on.once(async () => (await present(client, request, who, recipient)).act());
  await claim();
  await expect(claim()).rejects.toMatchObject(refusal('ALREADY_USED'));
  await on.repeatable(() => world.chain.revoke(issuer, [revoked.credential.id]));
  await expect(claim(revoked)).rejects.toMatchObject(refusal('REVOKED'));
  expect(on.net.node.account(client.address)?.balance.toBigInt()).toBe(48n * MINA);
  // The pool holds nothing that could still pay.
  expect(on.net.node.pooled()).toEqual([]);
});

test('on a realistic node each vote counts once, for a new reader too', async () => {
  const { client, request } = await on.repeatable(() => world.poll({ revocationDelay: 3_600 }));
  await on.repeatable(() => client.checkpoint(request));
  const voters = [1, 2, 4].map((weight) => person({ weight }));
  const vote = (voter: number, answer: string) =>
    on.once(async () => (await present(client, request, voters[voter], answer)).act());
  await vote(0, 'yes');
  await vote(1, 'no');
  await expect(vote(0, 'no')).rejects.toMatchObject(refusal('ALREADY_USED'));
  await on.repeatable(() => client.settle());
  await vote(2, 'yes');
  await expect(vote(1, 'yes')).rejects.toMatchObject(refusal('ALREADY_USED'));
  await on.repeatable(() => client.settle());
  const entries = await on.repeatable(() => clientLike(client, {}).settledEntries());
  expect(tally(entries)).toEqual({ yes: 5n, no: 2n, abstain: 0n });
});
