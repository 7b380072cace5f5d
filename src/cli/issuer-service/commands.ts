import type { Command } from 'commander';
import { collect } from '../flag-values.js';

const GROUP = 'Issuer service:';

const ENVIRONMENT = `
Environment:
  DATABASE_URL                    a PostgreSQL server to use in place of --data
  PORT                            the default of --port
  ATTESTA_GITHUB_CLIENT_ID        with ATTESTA_GITHUB_CLIENT_SECRET, serves github-account
  ATTESTA_GITHUB_UNIQUE=true      ties each GitHub account to one owner key
  ATTESTA_GITHUB_AUTHORIZE_URL    with _TOKEN_URL and _USER_URL, replaces GitHub's own
  ATTESTA_DISCORD_*, ATTESTA_TWITTER_*    the same for Discord and X`;

function withDatabase(command: Command): Command {
  return command
    .option('--data <dir>', 'the embedded database (default: $DATABASE_URL, or .attesta/issuer)')
    .option('--json', 'print one JSON object');
}

export function register(program: Command): void {
  withDatabase(program.command('serve'))
    .helpGroup(GROUP)
    .description('run the issuer service')
    .option('--config <file>', 'a JavaScript module whose default export holds types and options')
    .option('--port <number>', 'default 8080; 0 picks a free one')
    .option('--host <address>', 'default 127.0.0.1')
    .option('--key <file>', "the issuer's key file (default: a key kept in the database)")
    .option('--public-url <url>', 'where users reach the service')
    .option('--redirect-origin <origin>', 'an origin a login may redirect to; repeatable', collect)
    .option('--cors-origin <origin>', 'an origin whose pages may call (default: any)', collect)
    .option('--rate-limit <number>', 'requests a minute for each client address (default 600)')
    .option('--trust-proxy <cidr>', 'a proxy whose X-Forwarded-For is believed', collect)
    .option('--log-level <level>', 'error, warn, info (the default) or silent')
    .addHelpText('after', ENVIRONMENT)
    .action(async (flags) => (await import('./serve.js')).serve(flags));
  registerKeys(program.command('api-key').helpGroup(GROUP));
  registerIssued(program.command('issued').helpGroup(GROUP));
}

function registerKeys(parent: Command): void {
  const work = (): Promise<typeof import('./api-keys.js')> => import('./api-keys.js');
  parent.description("make, list and revoke the service's API keys");
  withDatabase(parent.command('create'))
    .description('make an API key and a secret key; they are shown only once')
    .argument('[name]', 'what the pair is for', 'default')
    .action(async (name, flags) => (await work()).createKeys(name, flags));
  withDatabase(parent.command('list'))
    .description('list key pairs')
    .action(async (flags) => (await work()).listKeys(flags));
  withDatabase(parent.command('revoke'))
    .description('revoke both keys of a pair')
    .argument('<id>', 'as shown by create and list')
    .action(async (id, flags) => (await work()).revokeKeys(id, flags));
}

function registerIssued(parent: Command): void {
  const work = (): Promise<typeof import('./issued.js')> => import('./issued.js');
  parent.description('list and revoke what the service has issued');
  withDatabase(parent.command('list'))
    .description('list credentials, newest first')
    .option('--type <name>', 'only this credential type')
    .option('--owner <address>', 'only this owner')
    .option('--status <status>', 'active, due (revoked, not yet published) or revoked')
    .option('--limit <number>', 'default 100')
    .action(async (flags) => (await work()).listIssued(flags));
  withDatabase(parent.command('revoke'))
    .description('revoke credentials here; a native one still passes until it is published')
    .argument('[ids...]', 'as shown by list')
    .option('--owner <address>', 'everything issued to this address')
    .option('--type <name>', 'with --owner, only this credential type')
    .action(async (ids, flags) => (await work()).revokeIssued(ids, flags));
  withDatabase(parent.command('publish'))
    .description("send revoked native credentials to a network's registry; safe to repeat")
    .argument('<alias>', 'a network in config.json, such as local or devnet')
    .option('--key <file>', "the issuer's key file, if the service runs with one")
    .option('--fee-payer <keyfile>', "instead of the alias's fee payer")
    .option('--fee <mina>', "for each transaction, instead of the alias's fee")
    .action(async (alias, flags) => (await import('./publish.js')).publish(alias, flags));
}
