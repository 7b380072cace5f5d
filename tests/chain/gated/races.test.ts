import { beforeAll, expect, test } from '@jest/globals';
import { Settlement } from '../../../contracts/index.js';
import { planSettlement, proveSettlement } from '../../../contracts/proving/settlement.js';
import { graphqlSource, inProcessRunner, type StepReporter } from '../../../src/chain/index.js';
import { startLocalnet } from '../../../src/localnet/index.js';
import { newAddress } from '../../support/chain.js';
import { gatedWorld, gatedWorldOn, person, present, verificationKey } from '../../support/gated.js';
import { issuer } from '../../support/people.js';
import { refusal } from '../support.js';
import { clientLike, type World } from './held.js';

let world: World;

beforeAll(async () => void (world = await gatedWorld()));

test("a long backlog drains as votes arrive, and a rival's one action is refused", async () => {
  const { client, request } = await world.poll();
  let cast = 0;
  const vote = async () => (cast++, (await present(client, request, person(), 'yes')).act());
  while (cast < 26) await vote();

  const rival = clientLike(client, { feePayer: world.users[1].key });
  const { map, updates } = (await rival.syncQueue()).state;
  const pending = updates.map(({ entries }) => entries);
  const actionState = (await rival.state()).settledActions;
  const plan = planSettlement({ map, actionState, pending, maxActions: 1 });
  const tiny = await Settlement.from(await proveSettlement(plan.steps, { proofsEnabled: false }));

  const inProcess = inProcessRunner({ proofsEnabled: false });
  let turn: Promise<unknown> = Promise.resolve();
  async function interfere() {
    if (cast >= 30) return;
    await expect(rival.call((app) => app.settle(tiny))).rejects.toMatchObject(
      refusal('CONTRACT_REFUSED', /whole queue, or at least 24/),
    );
    await vote();
    world.wait(1);
  }
  const run: typeof inProcess.run = (job) =>
    (turn = turn.then(interfere)).then(() => inProcess.run(job));
  expect(await client.settle({ runner: { run } })).toMatchObject([{ counted: 26 }]);
  expect(cast).toBe(30);
  expect(await client.settle()).toMatchObject([{ counted: 4 }]);
});

test('a checkpoint is taken again after a lost race, and left to a rival who wins', async () => {
  const { client, request } = await world.grant({ revocationDelay: 3_600 });
  const overtakenBy = (rivals: (() => Promise<unknown>)[]) => {
    const progress: StepReporter = async (label, work) => {
      if (label.startsWith('Proving')) await rivals.shift()?.();
      return work();
    };
    return clientLike(client, { feePayer: world.users[1].key, progress }).checkpoint(request);
  };
  const revocations = [1n, 2n, 3n, 4n].map((id) => () => world.chain.revoke(issuer, [id]));
  expect(await overtakenBy(revocations)).toBeDefined();
  expect((await client.state()).checkpoints).toMatchObject([{ length: 5 }]);
  world.wait(1_800);
  expect(await overtakenBy([() => client.checkpoint(request)])).toBeUndefined();
  expect((await client.state()).checkpoints).toHaveLength(2);
});

test('a checkpoint with under half of the delay left gives way to the live view', async () => {
  const { client, request } = await world.grant({ revocationDelay: 1_080 });
  await client.checkpoint(request);
  await world.chain.revoke(issuer, [9n]);
  const { length } = (await world.chain.registry()).revocations;
  const offered = async () => (await client.context(request)).registry!.revocations.length;
  world.wait(540);
  expect(await offered()).toBe(length - 1);
  world.wait(180);
  expect(await offered()).toBe(length);
});

test('over GraphQL, votes in turn and at once each take the next ticket', async () => {
  const net = await startLocalnet({ proofsEnabled: false });
  try {
    const on = await gatedWorldOn(await graphqlSource(net), net.node.blockchain.testAccounts);
    const { client, request } = await on.poll({ revocationDelay: 3_600 });
    await client.checkpoint(request);
    await on.chain.revoke(issuer, [1n]);
    const ballots = [];
    while (ballots.length < 7) ballots.push(await present(client, request, person(), 'yes'));
    await ballots[0].act();
    await ballots[1].act();
    const twin = clientLike(client, { feePayer: on.payer.key });
    await Promise.all([ballots[2].act(), ballots[3].act(), ballots[4].act(twin)]);
    await client.submitBatch(request, ballots.slice(5), { verificationKey });
    await expect(ballots[0].act()).rejects.toMatchObject(refusal('ALREADY_USED'));
    expect(await twin.settle()).toMatchObject([{ counted: 7, skipped: 0 }]);

    const grant = await on.grant();
    const claim = await present(grant.client, grant.request, person(), newAddress());
    const claims = await Promise.allSettled([claim.act(), claim.act()]);
    expect(claims).toMatchObject([{ status: 'fulfilled' }, { reason: refusal('ALREADY_USED') }]);
  } finally {
    await net.close();
  }
});
