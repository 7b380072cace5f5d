import type { ChildProcess } from 'node:child_process';
import { setTimeout as sleep } from 'node:timers/promises';
import { afterAll, beforeAll, expect, test } from '@jest/globals';
import { PrivateKey } from 'o1js';
import { PgBoss, type JobWithMetadata } from 'pg-boss';
import { inProcessRunner, submitBatch } from '../../src/chain/index.js';
import { openJobQueue } from '../../src/chain/jobs/queue.js';
import { deployInProcess, refusal, verificationKey } from '../chain/support.js';
import { gatedWorld, person, present as presentGated } from '../support/gated.js';
import { issuer } from '../support/people.js';
import { startPostgres, type Postgres } from '../support/postgres.js';
import { startWorker, workers } from '../support/workers.js';

const owners = Array.from({ length: 8 }, (_, index) => PrivateKey.fromBigInt(BigInt(51 + index)));
let postgres: Postgres;

beforeAll(async () => void (postgres = await startPostgres()));
afterAll(() => postgres.stop());

test('two workers share the jobs, and killing one in mid-job loses nothing', async () => {
  const { client, admin, present, policy } = await deployInProcess();
  await client.register(admin, issuer.toPublicKey(), ['*']);
  const entries = [];
  for (const owner of owners) entries.push(await present(owner));

  const url = await postgres.createDatabase();
  const runner = await openJobQueue(url, { lease: 20 });
  const finished: string[] = [];
  let interrupted: string | undefined;
  try {
    const onJob = ({ state, id }: any, worker: ChildProcess) => {
      if (state === 'finished') finished.push(id);
      if (interrupted !== undefined) return;
      interrupted = id;
      worker.kill('SIGKILL');
    };
    await Promise.all([1, 2].map(() => startWorker(url, onJob, ['--no-proofs'])));
    const result = await submitBatch(client, entries[0].request, entries, {
      verificationKey,
      runner,
    });
    expect(result.transactions).toMatchObject([{ queued: [0, 1, 2, 3, 4, 5, 6, 7] }]);
    expect(await client.settle({ runner })).toMatchObject([{ counted: 8 }]);
    expect(await client.settledEntries(policy)).toHaveLength(8);
    expect(workers.map(({ signalCode }) => signalCode).sort()).toEqual(['SIGKILL', null]);
    expect(finished).toContain(interrupted);

    // A coordinator that starts again finds its proofs already made.
    const done = finished.length;
    await submitBatch(client, entries[0].request, entries, { verificationKey, runner });
    expect(finished).toHaveLength(done);

    const broken = runner.run({ kind: 'batch-leaf', leaf: { items: 'none' } } as any);
    await expect(broken).rejects.toMatchObject(refusal('JOB_FAILED', /the batch-leaf job failed/));
  } finally {
    await runner.close();
  }
});

test("a gated batch stays out of release 1's queue, and one worker takes both kinds", async () => {
  const { client, request } = await (await gatedWorld()).poll();
  const entries = [];
  for (const answer of ['yes', 'no', 'yes']) {
    entries.push(await presentGated(client, request, person(), answer));
  }
  const url = await postgres.createDatabase();
  const runner = await openJobQueue(url);
  const boss = await new PgBoss({ connectionString: url, schema: 'attesta_jobs' }).start();
  const kindsIn = async (queue: string) =>
    (await boss.findJobs<{ kind: string }>(queue)).map(({ data }) => data.kind).sort();
  try {
    await runner.work({ runner: inProcessRunner({ proofsEnabled: false }) });
    await client.submitBatch(request, entries, { verificationKey, runner });
    expect(await client.settle({ runner })).toMatchObject([{ counted: 3 }]);
    expect(await kindsIn('attesta-proofs-1')).toEqual(['settlement-step']);
    expect(await kindsIn('attesta-proofs-2')).toEqual(['batch-leaf', 'batch-leaf', 'batch-merge']);

    const broken = runner.run({ kind: 'batch-leaf', leaf: { isGated: true } } as any);
    await expect(broken).rejects.toMatchObject(refusal('JOB_FAILED', /the batch-leaf job failed/));
  } finally {
    await Promise.all([runner.close(), boss.stop()]);
  }
});

test("a dead coordinator's jobs expire, while a live one's wait and release 1's stay", async () => {
  const url = await postgres.createDatabase();
  const [dead, live] = [
    await openJobQueue(url, { lease: 10 }),
    await openJobQueue(url, { lease: 10 }),
  ];
  const boss = await new PgBoss({ connectionString: url, schema: 'attesta_jobs' }).start();
  const queue = 'attesta-proofs-1';
  const job = (name: string): any => ({ kind: 'settlement-step', step: name });
  const until = async (isMet: (jobs: JobWithMetadata<any>[]) => boolean) => {
    while (!isMet(await boss.findJobs(queue))) await sleep(100);
  };
  const idOf = async (name: string) => (await boss.findJobs(queue, { data: job(name) }))[0].id;
  const proved: string[] = [];
  try {
    const abandoned = Array.from({ length: 171 }, (_, index) => dead.run(job(`dead ${index}`)));
    const ended = Promise.allSettled(abandoned);
    await until((jobs) => jobs.length === 171);
    await boss.send(queue, job('release 1'), { heartbeatSeconds: 10 });
    const wanted = Promise.all(['waits', 'is swept'].map((name) => live.run(job(name))));
    await dead.close();
    await ended;
    await sleep(11_000);
    const { createdOn } = (await boss.findJobs(queue, { id: await idOf('waits') }))[0];
    await boss.deleteJob(queue, await idOf('is swept'));

    await live.work({
      runner: { run: async ({ step }: any) => (proved.push(step), { step }) as any },
    });
    expect(await wanted).toEqual([{ step: 'waits' }, { step: 'is swept' }]);
    await until((jobs) => jobs.every(({ state }) => state === 'completed'));
    expect(proved.sort()).toEqual(['is swept', 'release 1', 'waits']);
    expect(await boss.findJobs(queue, { id: await idOf('waits') })).toMatchObject([{ createdOn }]);
    expect(await live.run(job('dead 0'))).toEqual({ step: 'dead 0' });
  } finally {
    await Promise.all([dead.close(), live.close(), boss.stop()]);
  }
});

test('a lease of two hours outlives the first hour', async () => {
  const url = await postgres.createDatabase();
  const runner = await openJobQueue(url, { lease: 7_200 });
  const boss = await new PgBoss({ connectionString: url, schema: 'attesta_jobs' }).start();
  const queue = 'attesta-proofs-1';
  const waiting = runner.run({ kind: 'settlement-step' } as any).catch(() => {});
  try {
    while ((await boss.fetch(queue)).length === 0) await sleep(100);
    const hourly = await boss.send(queue, {}, { heartbeatSeconds: 7_200 });
    await boss.fetch(queue);
    const ago = "now() - interval '110 minutes'";
    await boss
      .getDb()
      .executeSql(`UPDATE attesta_jobs.job SET started_on = ${ago}, heartbeat_on = ${ago}`);
    await boss
      .getDb()
      .executeSql('UPDATE attesta_jobs.queue SET monitor_on = NULL, monitor_claim_on = NULL');
    await boss.supervise(queue);
    const states = (await boss.findJobs(queue)).map(({ id, state }) => [id === hourly, state]);
    expect(states.sort()).toEqual([
      [false, 'active'],
      [true, 'retry'],
    ]);
  } finally {
    await Promise.all([runner.close(), boss.stop(), waiting]);
  }
});
