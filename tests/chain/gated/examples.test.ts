import { beforeAll, expect, test } from '@jest/globals';
import { PublicKey, UInt64 } from 'o1js';
import { Grant } from '../../../contracts/examples/grant.js';
import { tally } from '../../../contracts/examples/weighted-poll.js';
import { newAddress } from '../../support/chain.js';
import { gatedWorld, MINA, person, present, verificationKey } from '../../support/gated.js';
import { issuer } from '../../support/people.js';
import { refusal } from '../support.js';

let world: Awaited<ReturnType<typeof gatedWorld>>;
const balanceOf = (address: PublicKey) => world.blockchain.getAccount(address).balance.toBigInt();

beforeAll(async () => void (world = await gatedWorld()));

test('a grant pays once across a change of policy, and then returns the rest', async () => {
  const { client, request } = await world.grant();
  const [ada, bo, young] = [person(), person(), person({ age: 17 })];
  const recipient = newAddress();
  expect(await (await present(client, request, ada, recipient)).act()).toMatchObject({
    status: 'accepted',
  });
  expect(balanceOf(recipient)).toBe(2n * MINA);

  const next = world.requestFor(client.address, 'claim', PublicKey, { inputs: { min: 16 } });
  const { since } = await client.changePolicy(world.admin.key, next);
  await expect(present(client, next, young, recipient)).rejects.toMatchObject(
    refusal('NOT_YET_VALID'),
  );
  world.wait((since - (await client.state()).now) / 1000);
  await (await present(client, next, young, recipient)).act();
  await (await present(client, request, bo, recipient)).act();
  await expect((await present(client, next, ada, recipient)).act()).rejects.toMatchObject(
    refusal('ALREADY_USED'),
  );
  world.wait(3_600);
  await expect(present(client, request, person(), recipient)).rejects.toMatchObject(
    refusal('POLICY_MISMATCH', /replaced/),
  );

  const reclaim = () => client.call((app) => app.reclaim(UInt64.from(44n * MINA)));
  await expect(reclaim()).rejects.toMatchObject(refusal('TRANSACTION_FAILED', /outside the slots/));
  world.wait(86_400);
  await expect((await present(client, next, person(), recipient)).act()).rejects.toMatchObject(
    refusal('EXPIRED', /claim has closed/),
  );
  const before = balanceOf(world.users[0]);
  await reclaim();
  expect([balanceOf(world.users[0]) - before, balanceOf(client.address)]).toEqual([44n * MINA, 0n]);
  world = await gatedWorld();
});

test('a presentation on a checkpoint outlives revocations, and a revoked one ends with it', async () => {
  const { client, request } = await world.grant({ revocationDelay: 3_600 });
  const [ada, revoked] = [person(), person()];
  await world.chain.revoke(issuer, [1n, 2n, 3n]);
  expect(await client.checkpoint(request)).toBeDefined();
  expect(await client.checkpoint(request)).toBeUndefined();
  await world.chain.revoke(issuer, [revoked.credential.id, 4n]);
  const honest = await present(client, request, ada, newAddress());
  await world.chain.revoke(issuer, [5n]);
  world.wait(1_800);
  const late = await present(client, request, revoked, newAddress());
  await honest.act();
  expect(await client.checkpoint(request)).toBeDefined();
  world.wait(1_800);
  await expect(late.act()).rejects.toMatchObject(refusal('REGISTRY_CHANGED'));
});

test('a poll weighs single and batched votes, counts each owner once, and closes', async () => {
  const { client, request } = await world.poll();
  const people = [3, 5, 7, 11].map((weight) => person({ weight }));
  const first = await present(client, request, people[0], 'yes');
  expect(await first.act()).toMatchObject({ status: 'queued, not yet accepted' });
  await (await present(client, request, people[1], 'no')).act();
  const entries = await Promise.all(
    [0, 2, 3].map((at) => present(client, request, people[at], at === 3 ? 'abstain' : 'no')),
  );
  const { transactions, refused } = await client.submitBatch(request, entries, { verificationKey });
  expect(transactions).toMatchObject([{ queued: [1, 2] }]);
  expect(refused).toMatchObject([{ index: 0, code: 'ALREADY_USED' }]);

  world.wait(86_400);
  await expect((await present(client, request, person(), 'yes')).act()).rejects.toMatchObject(
    refusal('EXPIRED', /vote has closed/),
  );
  expect(await client.settle()).toMatchObject([{ counted: 4, skipped: 0 }]);
  expect(tally(await client.settledEntries())).toEqual({ yes: 3n, no: 12n, abstain: 11n });
  expect(await client.lookUp(first.nullifier)).toMatchObject({ status: 'settled' });
});

// Pickles adds 13,428 rows to these, and keeps three more for itself.
test("the grant's claim stays within a 2^14 domain", async () => {
  const { claim } = await Grant.analyzeMethods();
  expect(claim.rows).toBeLessThanOrEqual(2 ** 14 - 13_428 - 3);
});
