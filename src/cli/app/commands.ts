import type { Command } from 'commander';
import { paying } from '../deployment/chain-command.js';
import { collect } from '../flag-values.js';

export function register(program: Command): void {
  const app = program
    .command('app')
    .description('deploy and operate a zkApp that extends GatedContract')
    .helpGroup('Chain commands:');

  paying(app, 'deploy', 'deploy the zkApp and set it up; safe to repeat')
    .option('--request <file>', 'the first policy, from `attesta request --app ALIAS`')
    .option('--option <name=value>', "an option of the zkApp's own setUp; repeatable", collect)
    .option(
      '--admin <address>',
      'who may change the policy (default: a new keys/<alias>-admin.json)',
    )
    .option('--no-admin', 'nobody may change the policy')
    .option('--change-delay <seconds>', 'the least notice of a new policy (default: 86400)')
    .option('--grace <seconds>', 'how long the old policy lasts after that (default: 3600)')
    .option('--keys-only', 'create the key files, print their addresses and stop')
    .action(async (alias, flags) => (await import('./deploy.js')).deploy(alias, flags));

  paying(app, 'deposit', 'move MINA from the fee payer to the zkApp')
    .requiredOption('--amount <mina>', 'such as 50 or 0.5')
    .action(async (alias, flags) => (await import('./operate.js')).deposit(alias, flags));

  paying(app, 'checkpoint', "copy the registry's revocations if that is due; anyone may")
    .requiredOption('--request <file>', 'the request of the policy in force')
    .option('--watch', 'keep doing so until stopped; --json then prints a line a transaction')
    .option('--interval <seconds>', 'with --watch, the pause between rounds', '30')
    .action(async (alias, flags) => (await import('./operate.js')).checkpoint(alias, flags));

  paying(app, 'change-policy', 'announce the next policy, or replace one that still waits')
    .requiredOption('--request <file>', 'the request of the next policy')
    .option('--since <date>', 'when it takes force (default: as early as is safe)')
    .option('--key <keyfile>', "the admin's key (default: keys/<alias>-admin.json)")
    .action(async (alias, flags) => (await import('./operate.js')).changePolicy(alias, flags));
}
