import type { Command } from 'commander';
import { command, paying } from '../deployment/chain-command.js';
import { collect } from '../flag-values.js';

export function register(program: Command): void {
  paying(program, 'submit', "send a presentation to its zkApp's method, or to the verifier's queue")
    .requiredOption('--request <file>', 'the request')
    .requiredOption('--presentation <file>', 'its presentation')
    .option('--message <value>', 'the message that was given to `prove`')
    .option('--sender <address>', 'the sender that was given to `prove`')
    .option('--sender-key <keyfile>', "the sender's key, unless the sender is the fee payer")
    .action(async (alias, flags) => (await import('./submit.js')).submit(alias, flags));

  paying(program, 'settle', 'fold queued nullifiers into the settled map; anyone may')
    .option('--watch', 'keep settling until stopped; --json then prints a line a transaction')
    .option('--interval <seconds>', 'with --watch, the pause between rounds', '30')
    .option(
      '--request <file>',
      "with --watch and a zkApp: its policy's request, to take checkpoints too",
    )
    .option('--max-actions <count>', 'the most nullifiers in one transaction', '256')
    .action(async (alias, flags) => (await import('./settle.js')).settle(alias, flags));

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
    .action(async (alias, flags) => (await import('./submit-batch.js')).submitBatch(alias, flags));

  command(program, 'worker', 'make settlement and batch proofs for the job queue at DATABASE_URL')
    .option('--no-proofs', 'only run the checks, for a localnet that takes no proofs')
    .action(async (flags) => (await import('./worker.js')).worker(flags));
}
