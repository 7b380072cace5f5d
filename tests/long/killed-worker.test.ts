import type { ChildProcess } from 'node:child_process';
import { afterAll, beforeAll, expect, test } from '@jest/globals';
import { verify } from 'o1js';
import { PINNED_KEY_HASHES } from '../../contracts/pinned-keys.js';
import type { ProofJob } from '../../src/chain/index.js';
import { openJobQueue } from '../../src/chain/jobs/queue.js';
import type { KeyedProof } from '../../src/core/side-loading.js';
import { deployInProcess } from '../chain/support.js';
import { issuer, owner } from '../support/people.js';
import { startPostgres, type Postgres } from '../support/postgres.js';
import { startWorker, workers } from '../support/workers.js';

let postgres: Postgres;

beforeAll(async () => void (postgres = await startPostgres()));
afterAll(() => postgres.stop());

test('the other worker redoes the job of a killed one, and its proof verifies', async () => {
  const { client, admin, present } = await deployInProcess();
  await client.register(admin, issuer.toPublicKey(), ['*']);
  await (await present(owner)).submit();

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
