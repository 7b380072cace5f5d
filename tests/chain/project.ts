/** A project directory whose `local` aliases point at an `attesta localnet` of its own. */
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { CLI } from '../support/cli.js';

const SHARED = ['local-registry', 'local-verifier'];

/** Writes some of the checkout's `local` aliases, and no others, so that no test can reach devnet. */
export function writeConfig(directory: string, changes: object = {}, aliases = SHARED) {
  const { version, deployAliases } = JSON.parse(readFileSync('config.json', 'utf8'));
  const local = aliases.map((alias) => [alias, { ...deployAliases[alias], ...changes }]);
  const path = join(directory, 'config.json');
  writeFileSync(path, JSON.stringify({ version, deployAliases: Object.fromEntries(local) }));
  return path;
}

/** Starts a command that runs until stopped, and waits for its first line of JSON. */
export async function startService(directory: string, args: string[], cli = CLI) {
  const child = spawn(process.execPath, [cli, ...args, '--json'], {
    cwd: directory,
    stdio: ['ignore', 'pipe', 'inherit'],
  });
  const exited = once(child, 'exit');
  const [line] = await Promise.race([once(createInterface(child.stdout), 'line'), exited]);
  if (typeof line !== 'string') throw new Error(`attesta ${args[0]} exited with ${line}`);
  return { first: JSON.parse(line), stop: async () => void (child.kill(), await exited) };
}

export async function serveLocalnet(directory: string, flags: string[] = [], aliases = SHARED) {
  writeConfig(directory, {}, aliases);
  const { first, stop } = await startService(directory, ['localnet', '--port', '0', ...flags]);
  writeConfig(directory, { url: first.url, archiveUrl: first.archiveUrl }, aliases);
  return { stop };
}
