import type { Command } from 'commander';
import { ALIAS, command, paying } from './chain-command.js';
import { registerLocalnet } from './localnet-command.js';

export function register(program: Command): void {
  registerLocalnet(program);

  paying(
    program,
    'deploy',
    'create keys, deploy the registry and any verifier, and set them up; safe to repeat',
  )
    .option('--admin <address>', "the registry's admin (default: a new keys/<alias>-admin.json)")
    .option('--keys-only', 'create the key files, print their addresses and stop')
    .action(async (alias, flags) => (await import('./deploy.js')).deploy(alias, flags));

  command(program, 'status', 'show and check a deployment, or look up one nullifier')
    .argument('<alias>', ALIAS)
    .option('--request <file>', 'with --presentation: is its nullifier queued or settled?')
    .option('--presentation <file>', 'the presentation to look up')
    .action(async (alias, flags) => (await import('./status.js')).status(alias, flags));
}
