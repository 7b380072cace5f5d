import type { Command } from 'commander';
import { collect } from '../flag-values.js';
import { ALIAS, command, paying } from './chain-command.js';

export function register(program: Command): void {
  command(program, 'localnet', 'serve a Mina chain on this machine, with a funded fee payer')
    .argument('[alias]', 'the network in config.json to serve (default: local)')
    .option('--port <port>', "instead of the alias's port, or 8080; 0 picks a free one")
    .option('--no-proofs', 'accept any proof; the chain commands then make none')
    .option('--fund <address>', 'give this account 1,000 MINA (repeatable)', collect)
    .option('--slot-seconds <seconds>', 'the length of a slot', '90')
    .option('--archive-window <blocks>', 'the most blocks that an archive query scans', '10000')
    .action(async (alias, flags) => (await import('./localnet.js')).localnet(alias, flags));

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
