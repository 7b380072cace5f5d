import type { Command } from 'commander';
import { collect } from '../flag-values.js';
import { command } from './chain-command.js';

export function registerLocalnet(program: Command): void {
  command(program, 'localnet', 'serve a Mina chain on this machine, with a funded fee payer')
    .argument('[alias]', 'the network in config.json to serve (default: local)')
    .option('--port <port>', "instead of the alias's port, or 8080; 0 picks a free one")
    .option('--no-proofs', 'accept any proof; the chain commands then make none')
    .option('--fund <address>', 'give this account 1,000 MINA (repeatable)', collect)
    .option('--slot-seconds <seconds>', 'the length of a slot', '90')
    .option('--archive-window <blocks>', 'the most blocks that an archive query scans', '10000')
    .option('--realistic', 'have the faults of real nodes: all below but --network-id')
    .option('--seed <number>', 'decides which slots and requests have faults (default: 1)')
    .option('--bootstrapping', 'the daemon is not synced, and knows no account')
    .option('--archive-lag <blocks>', 'the archive trails the daemon')
    .option('--rival-at-tip', 'the archive lists a losing block at its top height')
    .option('--start-height <height>', 'the height of the first block')
    .option('--archive-timeout-rows <rows>', 'an archive query with more rows times out')
    .option('--rate-limit <requests>', 'the most archive requests in a minute')
    .option('--junk-events <transactions>', 'strangers add these to each block with events')
    .option('--inclusion-delay <slots>', 'how long a transaction waits in the pool')
    .option('--network-id <id>', 'what the daemon calls its network, such as mina:mainnet')
    .option('--drop-percent <percent>', 'the share of connections that drop')
    .option('--server-error-percent <percent>', 'the share of requests that get a 502')
    .action(async (alias, flags) => (await import('./localnet.js')).localnet(alias, flags));
}
