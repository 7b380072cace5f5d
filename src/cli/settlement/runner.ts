import type { JobQueue } from '../../chain/jobs/queue.js';
import { messageOf } from '../../errors.js';
import { parseCount } from '../flag-values.js';
import { warn } from '../deployment/open.js';

/** The job queue at DATABASE_URL, if that is set. */
export async function queueFromEnvironment(): Promise<JobQueue | undefined> {
  const { DATABASE_URL: url, ATTESTA_JOB_LEASE: lease } = process.env;
  if (!url) return undefined;
  const { openJobQueue } = await import('../../chain/jobs/queue.js');
  return openJobQueue(url, {
    lease: lease ? parseCount(lease, 'ATTESTA_JOB_LEASE') : undefined,
    onError: (error) => warn(messageOf(error)),
  });
}

/** Runs `work` with the job queue, or with no runner, which means this process. */
export async function withRunner<T>(
  work: (runner: JobQueue | undefined) => Promise<T>,
): Promise<T> {
  const queue = await queueFromEnvironment();
  if (queue) warn('DATABASE_URL is set, so proofs wait for an `attesta worker`');
  try {
    return await work(queue);
  } finally {
    await queue?.close();
  }
}
