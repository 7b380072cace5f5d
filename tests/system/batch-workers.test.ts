import { spawn, type ChildProcess } from 'node:child_process';
import { once } from 'node:events';
import { createInterface } from 'node:readline';
import { afterAll, afterEach, beforeAll, expect, test } from '@jest/globals';
import { PrivateKey, verify } from 'o1js';
import { PINNED_KEY_HASHES } from '../../contracts/pinned-keys.js';
import { submitBatch, type ProofJob } from '../../src/chain/index.js';
import { openJobQueue } from '../../src/chain/jobs/queue.js';
import type { KeyedProof } from '../../src/core/side-loading.js';
import { deployInProcess, refusal, verificationKey } from '../chain/support.js';
import { CLI } from '../support/cli.js';
import { issuer } from '../support/people.js';
import { startPostgres, type Postgres } from '../support/postgres.js';

const owners = Array.from({ length: 8 }, (_, index) => PrivateKey.fromBigInt(BigInt(51 + index)));
const workers: ChildProcess[] = [];
let postgres: Postgres;

beforeAll(async () => void (postgres = await startPostgres()));
afterEach(() => workers.splice(0).forEach((worker) => worker.kill('SIGKILL')));
afterAll(() => postgres.stop());

/** `onJob` hears of each job that the worker starts or finishes. */
async function startWorker(
  url: string,
  onJob: (event: any, worker: ChildProcess) => void,
  flags: string[] = [],
) {
  const env = { ...process.env, DATABASE_URL: url };
  const worker = spawn(process.execPath, [CLI, 'worker', '--json', ...flags], {
    env,
    stdio: ['ignore', 'pipe', 'inherit'],
  });
  workers.push(worker);
  const lines = createInterface(worker.stdout);
  await once(lines, 'line');
  lines.on('line', (line) => onJob(JSON.parse(line), worker));
}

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

test('with real proofs too, the other worker redoes the job, and its proof verifies', async () => {
  const { client, admin, present } = await deployInProcess();
  await client.register(admin, issuer.toPublicKey(), ['*']);
  await (await present(owners[0])).submit();

  const url = await postgres.createDatabase();
  // Long enough for the other worker to compile and prove.
  const queue = await openJobQueue(url, { lease: 60 });
  const states: string[] = [];
  const proofs: KeyedProof[] = [];
  const onJob = ({ state }: any, worker: ChildProcess) => {
    if (states.push(state) === 1) setTimeout(() => worker.kill('SIGKILL'), 3_000);
  };
  const run = (job: ProofJob) => queue.run(job).then((proof) => (proofs.push(proof), proof));
  try {
    await Promise.all([1, 2].map(() => startWorker(url, onJob)));
    expect(await client.settle({ runner: { run } })).toMatchObject([{ counted: 1 }]);
  } finally {
    await queue.close();
  }
  expect(workers.map(({ signalCode }) => signalCode).sort()).toEqual(['SIGKILL', null]);
  expect(states.slice(0, 2)).toEqual(['started', 'started']);
  const [{ proof, verificationKey }] = proofs;
  expect(verificationKey.hash).toBe(PINNED_KEY_HASHES.smallSettlement);
  expect(await verify(proof, verificationKey.data)).toBe(true);
});
