import type { ChildProcess } from 'node:child_process';
import { afterAll, beforeAll, expect, test } from '@jest/globals';
import { PrivateKey } from 'o1js';
import { PgBoss } from 'pg-boss';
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
