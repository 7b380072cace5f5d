import { spawn, type ChildProcess } from 'node:child_process';
import { once } from 'node:events';
import { createInterface } from 'node:readline';
import { afterEach } from '@jest/globals';
import { CLI } from './cli.js';

/** The `attesta worker` processes of the running test. */
export const workers: ChildProcess[] = [];
afterEach(() => workers.splice(0).forEach((worker) => worker.kill('SIGKILL')));

/** `onJob` hears of each job that the worker starts or finishes. */
export async function startWorker(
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
