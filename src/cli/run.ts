import { readdirSync } from 'node:fs';
import { Command, CommanderError } from 'commander';
import { AttestaError, messageOf, RefusedError } from '../errors.js';
import { printable } from '../io/text.js';

interface CommandModule {
  register(program: Command): void;
}

/** Runs the command line and sets the exit code: 1 for a refusal, 2 for bad usage or input. */
export async function runCli(args: string[]): Promise<void> {
  try {
    const program = await createCommands();
    await program.parseAsync(args, { from: 'user' });
  } catch (error) {
    process.exitCode = reportFailure(error, args.includes('--json'));
  }
}

/** Modules in `commands/` only declare flags. Each imports its work on use, to keep start-up fast. */
async function createCommands(): Promise<Command> {
  const program = new Command('attesta').description('Private credentials for Mina').exitOverride();
  const directory = new URL('commands/', import.meta.url);
  const files = readdirSync(directory).filter((file) => file.endsWith('.js'));
  const modules = await Promise.all(
    files.sort().map((file): Promise<CommandModule> => import(new URL(file, directory).href)),
  );
  for (const module of modules) module.register(program);
  return program;
}

function reportFailure(error: unknown, asJson: boolean): number {
  if (error instanceof CommanderError) return error.exitCode === 0 ? 0 : 2;
  const lines = messageOf(error).split('\n').slice(0, 2);
  const message = lines.map(printable).join('\n');
  const code = error instanceof AttestaError ? error.code : 'UNEXPECTED';
  if (asJson) console.log(JSON.stringify({ valid: false, error: { code, message } }));
  console.error(`attesta: ${message}`);
  if (process.env.ATTESTA_DEBUG) console.error(error);
  return error instanceof RefusedError ? 1 : 2;
}
