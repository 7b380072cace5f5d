/** One subject in a process of its own, so that its memory and its key cache are its own. */
import { fork } from 'node:child_process';
import { once } from 'node:events';
import { fileURLToPath } from 'node:url';
import { secondsOf } from './measure.js';
import type { Subject, SubjectName } from './subjects.js';

export type Step = 'compile' | 'prove' | 'verify' | 'rows' | 'collect';

export interface Sample {
  seconds: number;
  rows: number;
  proofBytes: number;
  heapMiB: number;
  rssMiB: number;
  peakMiB: number;
}

export interface SubjectProcess {
  run(step: Step): Promise<Sample>;
  stop(): Promise<unknown>;
}

const SCRIPT = fileURLToPath(import.meta.url);

/** `cache` is where o1js and Attesta keep compiled keys; without it, the usual place. */
export function startSubject(name: SubjectName, backend: string, cache?: string): SubjectProcess {
  const env = {
    ...process.env,
    O1JS_BACKEND: backend,
    ...(cache && { XDG_CACHE_HOME: cache, ATTESTA_CACHE: cache }),
  };
  const child = fork(SCRIPT, [name], {
    env,
    execArgv: ['--expose-gc'],
    stdio: ['ignore', 'ignore', 'inherit', 'ipc'],
  });
  const exited = once(child, 'exit');
  return {
    async run(step) {
      child.send(step);
      const [reply] = await Promise.race([once(child, 'message'), exited]);
      if (typeof reply !== 'object' || reply === null) throw new Error(`${name} died in ${step}`);
      return reply as Sample;
    },
    stop: () => (child.kill(), exited),
  };
}

function serve(name: SubjectName): void {
  const loading: Promise<Subject> = import('./subjects.js').then(({ SUBJECTS }) =>
    SUBJECTS[name](),
  );
  let proof = '';
  let rows = 0;
  process.on('message', async (step: Step) => {
    const subject = await loading;
    const seconds = await secondsOf(async () => {
      if (step === 'compile') await subject.compile();
      if (step === 'prove') proof = await subject.prove();
      if (step === 'verify') await subject.verify(proof);
      if (step === 'rows') rows = await subject.rows();
      if (step === 'collect') globalThis.gc?.();
    });
    const heapMiB = Math.round(process.memoryUsage().heapUsed / 2 ** 20);
    const rssMiB = Math.round(process.memoryUsage.rss() / 2 ** 20);
    const peakMiB = Math.round(process.resourceUsage().maxRSS / 1024);
    process.send?.({
      seconds,
      rows,
      proofBytes: proof.length,
      heapMiB,
      rssMiB,
      peakMiB,
    } satisfies Sample);
  });
  process.on('disconnect', () => process.exit());
}

if (process.argv[1] === SCRIPT) serve(process.argv[2] as SubjectName);
