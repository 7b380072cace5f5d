import { expect, test } from '@jest/globals';
import fc from 'fast-check';
import { graphqlSource } from '../../src/chain/index.js';
import { addressOf, issuer, otherIssuer, otherOwner, owner } from '../support/people.js';
import { startRealistic, type Realistic } from './realistic.js';
import { credentialFor, deployInProcess, deployOn } from './support.js';

const SEED = Number(process.env.MODEL_SEED ?? 19);
const STEPS = Number(process.env.MODEL_STEPS ?? 24);

const issuers = [issuer, otherIssuer];
const owners = [owner, otherOwner];
const KINDS = ['register', 'register', 'remove', 'revoke', 'submit', 'submit', 'submit', 'settle'];
const step = fc.record({ kind: fc.constantFrom(...KINDS), by: fc.nat(1), to: fc.nat(1) });

test('register, remove, revoke, submit and settle agree with a plain model', async () => {
  const plainly = <T>(work: () => Promise<T>) => work();
  await followModel(await deployInProcess(), { repeatable: plainly, once: plainly });
});

test('they agree on a realistic node too, and finish once its faults stop', async () => {
  const { net, ...tries } = await startRealistic(SEED);
  try {
    const deployment = await tries.repeatable(async () =>
      deployOn(await graphqlSource(net), net.node.blockchain.testAccounts),
    );
    await followModel(deployment, tries);
  } finally {
    await net.close();
  }
});

async function followModel(
  { client, admin, policy, present, newClient }: Awaited<ReturnType<typeof deployOn>>,
  { repeatable, once }: Pick<Realistic, 'repeatable' | 'once'>,
) {
  const credentials = issuers.map((by) => owners.map((to) => credentialFor(to, by)));
  const nullifiers = new Map<number, string>();
  const model = {
    registered: new Set<number>(),
    revoked: new Set<string>(),
    queue: [] as { to: number; message: bigint }[],
    settled: new Map<number, bigint>(),
  };

  /** Applies a step to the model, and returns the code of the refusal that it expects. */
  function predict(kind: string, by: number, to: number, message: bigint) {
    const isRevoked = model.revoked.has(`${by} ${to}`);
    if (kind === 'register') model.registered.add(by);
    else if (kind === 'settle') {
      for (const entry of model.queue.splice(0)) {
        if (!model.settled.has(entry.to)) model.settled.set(entry.to, entry.message);
      }
    } else if (kind === 'revoke' && isRevoked) return 'ok';
    else if (!model.registered.has(by)) {
      return kind === 'submit' ? 'ISSUER_UNTRUSTED' : 'ISSUER_UNKNOWN';
    } else if (kind === 'remove') model.registered.delete(by);
    else if (kind === 'revoke') model.revoked.add(`${by} ${to}`);
    else if (isRevoked) return 'REVOKED';
    else model.queue.push({ to, message });
    return 'ok';
  }

  async function perform(kind: string, by: number, to: number, message: number) {
    if (kind === 'register') return client.register(admin, addressOf(issuers[by]), ['*']);
    if (kind === 'remove') return client.remove(admin, addressOf(issuers[by]));
    if (kind === 'revoke') return client.revoke(issuers[by], [credentials[by][to].id]);
    if (kind === 'settle') return client.settle({ maxActions: 2 });
    const { nullifier, submit } = await present(owners[to], message, credentials[by][to]);
    nullifiers.set(to, nullifier);
    return submit();
  }

  const outcomes = new Set<string>();
  const steps = fc.sample(step, { seed: SEED, numRuns: STEPS, unbiased: true });
  for (const [index, { kind, by, to }] of steps.entries()) {
    const expected = predict(kind, by, to, BigInt(index));
    const attempt = kind === 'settle' ? repeatable : once;
    const outcome = await attempt(() => perform(kind, by, to, index)).then(
      () => 'ok',
      (error) => (error.code === expected ? expected : `${error.code} ${error.message}`),
    );
    expect(`${index} ${kind}: ${outcome}`).toBe(`${index} ${kind}: ${expected}`);
    outcomes.add(`${kind} ${outcome}`);

    const reader = index % 2 === 0 ? client : newClient();
    const { registry, verifier } = await repeatable(() => reader.status());
    expect(new Set(registry.details?.issuers.map(({ address }) => address))).toEqual(
      new Set([...model.registered].map((each) => addressOf(issuers[each]))),
    );
    expect(registry.details?.revocations).toBe(model.revoked.size);
    expect(verifier.details).toMatchObject({
      queued: model.queue.length,
      settled: model.settled.size,
    });
    for (const [holder, nullifier] of nullifiers) {
      const message = model.settled.get(holder);
      expect(await repeatable(() => reader.lookUp(policy, nullifier))).toMatchObject(
        message === undefined
          ? { status: 'queued', message: model.queue.find(({ to }) => to === holder)?.message }
          : { status: 'settled', message },
      );
    }
  }
  // The run must not be a trivial one.
  const wanted = [
    'remove ok',
    'revoke ok',
    'submit ok',
    'submit REVOKED',
    'submit ISSUER_UNTRUSTED',
  ];
  expect([...outcomes]).toEqual(expect.arrayContaining(wanted));
  const { verifier } = await repeatable(() => client.status());
  expect(verifier.details?.skipped).toBeGreaterThan(0);
}
