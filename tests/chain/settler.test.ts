import { beforeAll, expect, test } from '@jest/globals';
import { inProcessRunner, type ProofJob, type ProofRunner } from '../../src/chain/index.js';
import { deployInProcess, refusal } from './support.js';

let chain: Awaited<ReturnType<typeof deployInProcess>>;
let seen = 0;

beforeAll(async () => {
  chain = await deployInProcess();
});

/** Runs `before` ahead of each job, and passes jobs and proofs through JSON as a worker would. */
function runnerWith(before: (job: ProofJob) => Promise<unknown>): ProofRunner {
  const runner = inProcessRunner({ proofsEnabled: false });
  const copy = (value: unknown) => JSON.parse(JSON.stringify(value));
  return { run: async (job) => (await before(job), copy(await runner.run(copy(job)))) };
}

/** Expects these to be all that counted since the last call, as a new reader finds them. */
async function expectCounted(pairs: [number, number][]) {
  const reader = chain.newClient();
  const entries = await reader.settledEntries();
  expect(entries.slice(seen)).toEqual(chain.entriesOf(pairs));
  expect((await reader.status()).verifier.details?.queued).toBe(0);
  seen = entries.length;
}

test('more than 32 actions drain, with duplicates inside and across transactions', async () => {
  const fresh = Array.from({ length: 30 }, (_, index): [number, number] => [index + 1, 1]);
  await chain.queue([...fresh, [1, 2]]);
  await chain.queue([
    [1, 3],
    [31, 1],
  ]);
  const kinds: string[] = [];
  const runner = runnerWith(async (job) => kinds.push(job.kind));
  expect(await chain.client.settle({ maxActions: 32, runner })).toMatchObject([
    { counted: 30, skipped: 1 },
    { counted: 1, skipped: 1 },
  ]);
  expect(kinds).toContain('settlement-merge');
  await expectCounted([...fresh, [31, 1]]);
});

test('killed while proving, or after sending, it resumes with nothing lost or doubled', async () => {
  await chain.queue([[40, 1]]);
  await chain.queue([
    [40, 2],
    [41, 1],
  ]);
  const { source, feePayer } = chain.options;
  const runner = runnerWith(() => Promise.reject(new Error('killed')));
  await expect(chain.newClient({ feePayer }).settle({ runner })).rejects.toThrow('killed');

  const deaf = { ...source, outcome: () => Promise.reject(new Error('killed')) };
  await expect(
    chain.newClient({ source: deaf, feePayer, timeout: 100 }).settle({ maxActions: 1 }),
  ).rejects.toMatchObject(refusal('TRANSACTION_UNCONFIRMED', /may still be applied/));

  expect(await chain.newClient({ feePayer }).settle()).toMatchObject([{ counted: 1, skipped: 1 }]);
  await expectCounted([
    [40, 1],
    [41, 1],
  ]);
});

test('of two settlers at once, one settles and both finish', async () => {
  await chain.queue([
    [50, 1],
    [50, 2],
  ]);
  const settlers = [chain.client, chain.newClient({ feePayer: chain.users[0].key })];
  const receipts = await Promise.all(settlers.map((settler) => settler.settle()));
  expect(receipts.flat()).toMatchObject([{ counted: 1, skipped: 1 }]);
  await expectCounted([[50, 1]]);
});

test('it makes progress though an action arrives during every proof', async () => {
  await chain.queue([[60, 1]]);
  const arrived: [number, number][] = [];
  const runner = runnerWith(async () => {
    arrived.push([61 + arrived.length, 1]);
    await chain.queue(arrived.slice(-1));
    chain.blockchain.incrementGlobalSlot(1);
  });
  expect(await chain.client.settle({ runner })).toMatchObject([{ counted: 1 }]);
  // The first arrival replaced the state that was proved, so a link and a merge followed.
  expect(arrived).toHaveLength(3);

  const stop = new AbortController();
  const errors: unknown[] = [];
  let jobs = 0;
  await chain.client.watch({
    interval: 1,
    signal: stop.signal,
    runner: runnerWith(async () => (jobs++ === 0 ? Promise.reject('no worker') : undefined)),
    onError: (error) => errors.push(error),
    onSettled: () => stop.abort(),
  });
  expect(errors).toEqual(['no worker']);
  await expectCounted([[60, 1], ...arrived]);
});
