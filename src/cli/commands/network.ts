import type { Command } from 'commander';
import { collect } from '../output.js';

const GROUP = 'Chain commands:';
const ALIAS = 'a network in config.json, such as local or devnet';

export function register(program: Command): void {
  declareDeployment(program);
  declareRegistry(program);
  declareQueue(program);
}

function declareDeployment(program: Command): void {
  command(program, 'localnet', 'serve a Mina chain on this machine, with a funded fee payer')
    .argument('[alias]', 'the network in config.json to serve (default: local)')
    .option('--port <port>', "instead of the alias's port, or 8080; 0 picks a free one")
    .option('--no-proofs', 'accept any proof; the chain commands then make none')
    .option('--fund <address>', 'give this account 1,000 MINA (repeatable)', collect)
    .option('--slot-seconds <seconds>', 'the length of a slot', '90')
    .option('--archive-window <blocks>', 'the most blocks that an archive query scans', '10000')
    .action(async (alias, flags) =>
      (await import('../network/localnet.js')).localnet(alias, flags),
    );

  paying(program, 'deploy', 'create keys, deploy both contracts and set them up; safe to repeat')
    .option('--admin <address>', "the registry's admin (default: a new keys/<alias>-admin.json)")
    .option('--keys-only', 'create the key files, print their addresses and stop')
    .action(async (alias, flags) => (await import('../network/deploy.js')).deploy(alias, flags));

  command(program, 'status', 'show and check a deployment, or look up one nullifier')
    .argument('<alias>', ALIAS)
    .option('--request <file>', 'with --presentation: is its nullifier queued or settled?')
    .option('--presentation <file>', 'the presentation to look up')
    .action(async (alias, flags) => (await import('../network/status.js')).status(alias, flags));
}

function declareRegistry(program: Command): void {
  const work = (): Promise<typeof import('../network/registry.js')> =>
    import('../network/registry.js');
  const asAdmin = (name: string, description: string): Command =>
    paying(program, name, description).option(
      '--key <file>',
      "the admin's key (default: keys/<alias>-admin.json)",
    );

  asAdmin('register', 'add an issuer to the registry, or replace its credential types')
    .requiredOption('--issuer <address>', "the issuer's address")
    .requiredOption('--type <type>', "a type it may issue, or '*' for all (repeatable)", collect)
    .action(async (alias, flags) => (await work()).register(alias, flags));

  asAdmin('remove', 'remove an issuer; its credentials stop being accepted')
    .requiredOption('--issuer <address>', "the issuer's address")
    .action(async (alias, flags) => (await work()).remove(alias, flags));

  asAdmin('rotate', "replace an issuer's key; what the old key signed stops being accepted")
    .requiredOption('--issuer <address>', 'the old address')
    .requiredOption('--to <address>', 'the new address')
    .action(async (alias, flags) => (await work()).rotate(alias, flags));

  asAdmin('offer-admin', "offer the registry's admin role to another key")
    .option('--to <address>', 'the next admin')
    .option('--withdraw', 'withdraw the offer')
    .action(async (alias, flags) => (await work()).offerAdmin(alias, flags));

  paying(program, 'accept-admin', 'take the admin role that was offered')
    .requiredOption('--key <file>', "the next admin's key")
    .action(async (alias, flags) => (await work()).acceptAdmin(alias, flags));

  paying(program, 'revoke', 'revoke credentials that you issued')
    .requiredOption('--issuer <keyfile>', "the issuer's key")
    .option('--id <id>', "a credential's id (repeatable)", collect)
    .option('--credential <file>', 'a credential (repeatable)', collect)
    .action(async (alias, flags) => (await work()).revoke(alias, flags));
}

function declareQueue(program: Command): void {
  paying(program, 'submit', 'have the verifier check a presentation and queue its nullifier')
    .requiredOption('--request <file>', 'the request')
    .requiredOption('--presentation <file>', 'its presentation')
    .option('--message <field>', 'the message that was given to `prove`')
    .option('--sender <address>', 'the sender that was given to `prove`')
    .option('--sender-key <keyfile>', "the sender's key, unless the sender is the fee payer")
    .action(async (alias, flags) => (await import('../network/submit.js')).submit(alias, flags));

  paying(program, 'settle', 'fold queued nullifiers into the settled map; anyone may')
    .option('--watch', 'keep settling until stopped; --json then prints a line a transaction')
    .option('--interval <seconds>', 'with --watch, the pause between rounds', '30')
    .option('--max-actions <count>', 'the most nullifiers in one transaction', '256')
    .action(async (alias, flags) => (await import('../network/settle.js')).settle(alias, flags));
}

export function command(program: Command, name: string, description: string): Command {
  return program
    .command(name)
    .description(description)
    .helpGroup(GROUP)
    .option('--json', 'print the result as JSON');
}

export function paying(program: Command, name: string, description: string): Command {
  return command(program, name, description)
    .argument('<alias>', ALIAS)
    .option('--fee-payer <keyfile>', "instead of the alias's fee payer")
    .option('--fee <mina>', "for each transaction, instead of the alias's fee");
}
