import type { Command } from 'commander';
import { paying } from '../deployment/chain-command.js';

export function register(program: Command): void {
  paying(
    program,
    'doctor',
    'check the node, the clock, the keys and the fee payer, without spending',
  ).action(async (alias, flags) => (await import('./doctor.js')).doctor(alias, flags));
}
