import type { Command } from 'commander';
import { collect } from '../output.js';
import { command, paying } from './network.js';

export function register(program: Command): void {
  paying(
    program,
    'submit-batch',
    "merge many owners' presentations and queue them in one transaction",
  )
    .requiredOption('--request <file>', 'the request that they all answer')
    .requiredOption(
      '--presentation <file[=message]>',
      'a presentation, with the message it was proved for (repeatable)',
      collect,
    )
    .option('--margin <seconds>', 'how long an entry must stay valid (default: half its lifetime)')
    .action(async (alias, flags) =>
      (await import('../scale/submit-batch.js')).submitBatch(alias, flags),
    );

  command(program, 'worker', 'make settlement and batch proofs for the job queue at DATABASE_URL')
    .option('--no-proofs', 'only run the checks, for a localnet that takes no proofs')
    .action(async (flags) => (await import('../scale/worker.js')).worker(flags));
}
