import { execFile } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { afterAll } from '@jest/globals';

export const CLI = resolve('build/src/cli/main.js');

export interface Run {
  code: number;
  stdout: string;
  stderr: string;
}

/** Runs a built script in a process of its own. Never rejects: tests match the exit code. */
export function runNode(
  args: string[],
  options: { cwd?: string; env?: object } = {},
): Promise<Run> {
  const env = { ...process.env, ...options.env };
  return new Promise((done) => {
    execFile(
      process.execPath,
      args,
      { cwd: options.cwd, env, maxBuffer: 2 ** 26 },
      (error, stdout, stderr) =>
        done({ code: error === null ? 0 : Number(error.code ?? -1), stdout, stderr }),
    );
  });
}

export function attesta(args: string[], options?: { cwd?: string; env?: object }): Promise<Run> {
  return runNode([CLI, ...args], options);
}

/** A directory that is removed after the test file. Call it at the top level. */
export function scratchDirectory(): string {
  const directory = mkdtempSync(join(tmpdir(), 'attesta-'));
  afterAll(() => rmSync(directory, { recursive: true, force: true }));
  return directory;
}
