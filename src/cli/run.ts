import { readFileSync } from 'node:fs';
import { Command, CommanderError } from 'commander';
import { AttestaError, InputError, messageOf, RefusedError } from '../errors.js';
import { printable, withoutKeys } from '../io/text.js';
import * as app from './app/commands.js';
import * as credentials from './credentials/commands.js';
import * as demo from './demo/commands.js';
import * as deployment from './deployment/commands.js';
import * as doctor from './doctor/commands.js';
import * as issuerService from './issuer-service/commands.js';
import * as presentations from './presentations/commands.js';
import * as registry from './registry/commands.js';
import * as settlement from './settlement/commands.js';

/** In the order of `--help`. */
const TOPICS = [
  credentials,
  presentations,
  demo,
  deployment,
  doctor,
  app,
  registry,
  settlement,
  issuerService,
];

/** Runs the command line and sets the exit code: 1 for a refusal, 2 for bad usage or input. */
export async function runCli(args: string[]): Promise<void> {
  try {
    const program = await createCommands();
    program.hook('preAction', async () => (await import('./warm-start.js')).warmStart());
    await program.parseAsync(args, { from: 'user' });
  } catch (error) {
    if (error instanceof CommanderError && error.exitCode === 0) return;
    reportFailure(error instanceof CommanderError ? usageError(error) : error, args);
    process.exitCode = error instanceof RefusedError && !(error instanceof InputError) ? 1 : 2;
  }
}

/** A `commands.ts` only declares flags, and imports a body on use, to keep start-up fast. */
export async function createCommands(): Promise<Command> {
  const manifest = readFileSync(new URL('../../../package.json', import.meta.url), 'utf8');
  const program = new Command('attesta')
    .description('Private credentials for Mina')
    .version(JSON.parse(manifest).version)
    .configureOutput({ outputError: () => {} })
    .exitOverride();
  for (const topic of TOPICS) topic.register(program);
  return program;
}

function usageError({ code, message }: CommanderError): InputError {
  const cause = code === 'commander.help' ? 'name a command' : message.replace(/^error: /, '');
  return new InputError('USAGE', cause);
}

function reportFailure(error: unknown, args: string[]): void {
  const lines = withoutKeys(messageOf(error)).split('\n').slice(0, 2);
  const message = lines.map(printable).join('\n');
  const code = error instanceof AttestaError ? error.code : 'UNEXPECTED';
  if (args.includes('--json'))
    console.log(JSON.stringify({ valid: false, error: { code, message } }));
  console.error(`attesta: ${message}`);
  if (code === 'UNEXPECTED' && parseInt(process.versions.node) < 22) {
    console.error(`attesta: this is Node ${process.versions.node}; o1js asks for 22.19.5 or later`);
  }
  if (process.env.ATTESTA_DEBUG) console.error(error);
}
