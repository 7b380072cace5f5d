/** Proof jobs on pg-boss: any number of workers, on any machines, share one PostgreSQL. */
import { createHash } from 'node:crypto';
import { setTimeout as sleep } from 'node:timers/promises';
import { PgBoss } from 'pg-boss';
import { isGatedBatch } from '../../../contracts/proving/batch.js';
import type { KeyedProof } from '../../core/side-loading.js';
import { InputError, messageOf, RefusedError } from '../../errors.js';
import { canonicalJson } from '../../io/json.js';
import { inProcessRunner, type ProofJob, type ProofRunner } from '../proof-runner.js';

export interface JobQueueOptions {
  /**
   * Seconds of silence after which a worker counts as dead and its job is handed to another. A
   * worker cannot speak while it compiles or proves, so this must outlast both. A waiting job
   * is dropped when whoever asked for it has been silent as long. Default: 300.
   */
  lease?: number;
  /** For trouble that the queue survives, such as a lost connection. */
  onError?(error: unknown): void;
}

export interface WorkerOptions {
  /** Default: this process. */
  runner?: ProofRunner;
  onJob?(event: { state: 'started' | 'finished'; id: string; kind: ProofJob['kind'] }): void;
}

type Worker = WorkerOptions & { runner: ProofRunner };

export interface JobQueue extends ProofRunner {
  /** Starts taking jobs, one at a time, until `close`. */
  work(options?: WorkerOptions): Promise<void>;
  /** Lets a running job finish first. */
  close(): Promise<void>;
}

// The number is the format of the jobs: a worker never takes one that it cannot read.
const QUEUES = { plain: 'attesta-proofs-1', gated: 'attesta-proofs-2' };
const POLL_SECONDS = 0.5;
const RETRIES = 5;
const KEEP_SECONDS = 86_400;
/** A worker that hangs but keeps up its heartbeat loses its job this long after the lease. */
const OVERTIME_SECONDS = 3_600;
const RENEWALS_PER_LEASE = 4;

export async function openJobQueue(
  databaseUrl: string,
  options: JobQueueOptions = {},
): Promise<JobQueue> {
  const { lease = 300, onError = () => {} } = options;
  if (!Number.isInteger(lease) || lease < 10)
    throw new InputError('VALUE_INVALID', 'the lease is at least 10 whole seconds');
  const boss = await connect(databaseUrl, lease, onError);
  const terms = {
    heartbeatSeconds: lease,
    expireInSeconds: lease + OVERTIME_SECONDS,
    retentionSeconds: lease,
  };
  let isClosed = false;
  const loops: Promise<void>[] = [];

  /** False if the queue had no job. */
  async function workOnce(queue: string, { runner, onJob }: Worker): Promise<boolean> {
    const [job] = await boss.fetch<ProofJob>(queue, { includeMetadata: true });
    if (job === undefined) return false;
    const { id, data } = job;
    // pg-boss sweeps only once a day. Both times are by the database's clock.
    if (job.keepUntil < job.startedOn) {
      await boss.deleteJob(queue, id);
      return true;
    }
    const heartbeat = setInterval(
      () => void boss.touch(queue, id).catch(onError),
      (job.heartbeatSeconds ?? lease) * 500,
    );
    try {
      onJob?.({ state: 'started', id, kind: data.kind });
      const proof = await runner.run(data);
      onJob?.({ state: 'finished', id, kind: data.kind });
      await boss.complete(queue, id, proof);
    } catch (error) {
      await boss.fail(queue, id, { message: messageOf(error) });
    } finally {
      clearInterval(heartbeat);
    }
    return true;
  }

  // One loop for both queues: with one for each, a busy worker would hold a second job idle.
  async function keepWorking(worker: Worker): Promise<void> {
    while (!isClosed) {
      let hasWorked = false;
      for (const queue of Object.values(QUEUES)) {
        if (!isClosed && (await workOnce(queue, worker).catch(onError))) hasWorked = true;
      }
      if (!hasWorked) await sleep(POLL_SECONDS * 1000);
    }
  }

  return {
    async run(job) {
      const [id, queue] = [idOf(job), queueOf(job)];
      const send = (): Promise<string | null> => boss.send(queue, job, { id, ...terms });
      if (!(await send())) await boss.retry(queue, id);
      for (let renewed = -Infinity; !isClosed;) {
        if (performance.now() - renewed >= (lease * 1000) / RENEWALS_PER_LEASE) {
          renewed = performance.now();
          await boss.update(queue, undefined, { id, startAfter: 0, ...terms }).catch(onError);
        }
        const found = await boss.findJobs(queue, { id }).catch(onError);
        // It counted as abandoned while this process was busy, or cut off from the database.
        if (found?.length === 0) await send().catch(onError);
        const { state, output } = found?.[0] ?? {};
        if (state === 'completed') return output as KeyedProof;
        if (state === 'failed' || state === 'cancelled') {
          const reason = (output as { message?: string } | null)?.message ?? state;
          throw new RefusedError('JOB_FAILED', `the ${job.kind} job failed: ${reason}`);
        }
        await sleep(POLL_SECONDS * 1000);
      }
      throw new InputError('CANCELLED', 'the job queue was closed');
    },

    async work({ runner = inProcessRunner(), onJob } = {}) {
      loops.push(keepWorking({ runner, onJob }));
    },

    async close() {
      isClosed = true;
      await Promise.race([Promise.all(loops), sleep(lease * 1000, undefined, { ref: false })]);
      await boss.stop();
    },
  };
}

async function connect(
  url: string,
  lease: number,
  onError: (error: unknown) => void,
): Promise<PgBoss> {
  const interval = Math.ceil(lease / 10);
  let boss: PgBoss | undefined;
  try {
    boss = new PgBoss({
      connectionString: url,
      schema: 'attesta_jobs',
      schedule: false,
      superviseIntervalSeconds: interval,
      monitorIntervalSeconds: interval,
    });
    boss.on('error', onError);
    await boss.start();
    for (const queue of Object.values(QUEUES)) {
      await boss.createQueue(queue, {
        retryLimit: RETRIES,
        expireInSeconds: OVERTIME_SECONDS,
        deleteAfterSeconds: KEEP_SECONDS,
      });
    }
    return boss;
  } catch (cause) {
    await boss?.stop({ graceful: false }).catch(() => {});
    throw new InputError('DATABASE_UNREACHABLE', `cannot open the job queue: ${messageOf(cause)}`, {
      cause,
    });
  }
}

function queueOf(job: ProofJob): string {
  const isGated =
    (job.kind === 'batch-leaf' && job.leaf.isGated) ||
    (job.kind === 'batch-merge' && isGatedBatch(job.left));
  return isGated ? QUEUES.gated : QUEUES.plain;
}

/** From the job's content, so a coordinator that restarts finds the proofs it already asked for. */
function idOf(job: ProofJob): string {
  const digest = createHash('sha256').update(canonicalJson(job)).digest('hex');
  return digest.replace(/^(.{8})(.{4})(.{4})(.{4})(.{12}).*/, '$1-$2-$3-$4-$5');
}
