import { once } from 'node:events';
import { inProcessRunner } from '../../chain/proof-runner.js';
import { InputError } from '../../errors.js';
import { report, type JsonFlag } from '../output.js';
import { queueFromEnvironment } from './runner.js';

export async function worker(flags: JsonFlag & { proofs: boolean }): Promise<void> {
  const queue = await queueFromEnvironment();
  if (queue === undefined)
    throw new InputError('USAGE', 'a worker needs DATABASE_URL, a PostgreSQL server');
  await queue.work({
    runner: inProcessRunner({ proofsEnabled: flags.proofs }),
    onJob: (event) => report(flags, event, `${event.state} ${event.kind} ${event.id}`),
  });
  report(flags, { state: 'ready' }, 'Waiting for jobs.');
  await Promise.race([once(process, 'SIGINT'), once(process, 'SIGTERM')]);
  await queue.close();
}
