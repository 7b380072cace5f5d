import type { Command } from 'commander';
import { paying } from '../deployment/chain-command.js';
import { collect } from '../flag-values.js';

export function register(program: Command): void {
  const work = (): Promise<typeof import('./registry.js')> => import('./registry.js');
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
