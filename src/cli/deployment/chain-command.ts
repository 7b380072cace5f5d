import type { Command } from 'commander';

const GROUP = 'Chain commands:';
export const ALIAS =
  'a network in config.json, such as local or devnet, or a zkApp, such as local-grant';

export function command(program: Command, name: string, description: string): Command {
  return program
    .command(name)
    .description(description)
    .helpGroup(GROUP)
    .option('--json', 'print the result as JSON');
}

/** A chain command that sends transactions, so it takes an alias and a fee. */
export function paying(program: Command, name: string, description: string): Command {
  return command(program, name, description)
    .argument('<alias>', ALIAS)
    .option('--fee-payer <keyfile>', "instead of the alias's fee payer")
    .option('--fee <mina>', "for each transaction, instead of the alias's fee");
}
