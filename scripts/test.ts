/** Runs one of jest's projects, and ends with one total: test.js PROJECT [FILTER...] [FLAG...] */
import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, relative } from 'node:path';

interface Result {
  path: string;
  passed: number;
  failed: number;
  skipped: number;
}

const [project, ...args] = process.argv.slice(2);
const firstFlag = args.findIndex((arg) => arg.startsWith('-'));
const filters = firstFlag < 0 ? args : args.slice(0, firstFlag);
const flags = args.slice(filters.length);

// Jest keeps every file's copy of o1js, and after about 60 they fill V8's code space.
const FILES_PER_PROCESS = project === 'unit' ? 8 : 1;

function jestCommand(paths: string[], ...options: string[]): string[] {
  const npm = process.env.npm_execpath;
  if (npm === undefined) throw new Error('run this through npm, as in `npm test`');
  return [npm, 'run', '-s', 'jest', '--', ...paths, `--selectProjects=${project}`, ...options];
}

function listFiles(): string[] {
  const { stdout, status } = spawnSync(process.execPath, jestCommand(filters, '--listTests'), {
    stdio: ['ignore', 'pipe', 'inherit'],
    encoding: 'utf8',
  });
  if (status !== 0) return [];
  return stdout
    .split(/\r?\n/)
    .filter((line) => line.endsWith('.test.ts'))
    .sort();
}

function failure(path: string, reason: string): Result {
  console.log(`FAIL ${relative('.', path)}: ${reason}`);
  return { path, passed: 0, failed: 1, skipped: 0 };
}

async function runFiles(paths: string[]): Promise<Result[]> {
  const directory = mkdtempSync(join(tmpdir(), 'attesta-results-'));
  const file = join(directory, 'results');
  writeFileSync(file, '');
  // Without --verbose, jest would hand what tests log to the reporter instead of printing it.
  const options = ['--reporters=./tests/support/reporter.js', '--verbose', '--runTestsByPath'];
  const jest = spawn(process.execPath, jestCommand(paths, ...options, ...flags), {
    stdio: 'inherit',
    env: { ...process.env, TEST_RESULTS_FILE: file },
  });
  const [code, signal] = await once(jest, 'exit');
  const lines = readFileSync(file, 'utf8').split('\n').slice(0, -1);
  rmSync(directory, { recursive: true });

  const results = lines.map((line): Result => JSON.parse(line));
  const ending = `jest ended with ${signal ?? `code ${code}`}`;
  for (const path of paths) {
    if (results.some((result) => result.path === path)) continue;
    results.push(failure(path, `${ending} before this file finished`));
  }
  if (code !== 0 && results.every(({ failed }) => failed === 0)) {
    results.push(failure(results[results.length - 1].path, `${ending} after this file`));
  }
  return results;
}

async function main(): Promise<void> {
  const waiting = listFiles();
  if (waiting.length === 0) console.log(`No ${project} test file matches.`);
  const results: Result[] = [];
  while (waiting.length > 0)
    results.push(...(await runFiles(waiting.splice(0, FILES_PER_PROCESS))));

  const failures = results.filter(({ failed }) => failed > 0);
  for (const { path } of failures) console.log(`Failed: ${relative('.', path)}`);
  const total = (count: 'passed' | 'failed' | 'skipped'): string =>
    `${results.reduce((sum, result) => sum + result[count], 0)} ${count}`;
  console.log(`${total('passed')}, ${total('failed')}, ${total('skipped')}`);
  if (failures.length > 0 || results.length === 0) process.exitCode = 1;
}

void main();
