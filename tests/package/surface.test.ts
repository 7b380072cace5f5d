// api/ records every promise to users. After a deliberate change: UPDATE_API=1 npm test -- tests/package
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { expect, test } from '@jest/globals';
import { runNode } from '../support/cli.js';
import { entryPoints } from '../support/package.js';

function expectRecorded(name: string, report: string) {
  if (process.env.UPDATE_API) writeFileSync(`api/${name}`, report);
  expect(report).toBe(readFileSync(`api/${name}`, 'utf8'));
}

async function output(args: string[]) {
  const { code, stdout, stderr } = await runNode(args);
  expect({ code, stderr }).toEqual({ code: 0, stderr: '' });
  return stdout;
}

test('the exports and their types are those on record', async () => {
  expectRecorded(
    'exports.txt',
    await output(['tests/package/report-exports.mjs', JSON.stringify(entryPoints)]),
  );
});

test('the commands and flags are those on record', async () => {
  expectRecorded('commands.txt', await output(['tests/package/report-commands.mjs']));
});

test('the error codes are those on record', () => {
  const sources = ['src', 'contracts'].flatMap((root) =>
    readdirSync(root, { recursive: true, encoding: 'utf8' })
      .filter((file) => file.endsWith('.ts'))
      .map((file) => readFileSync(resolve(root, file), 'utf8')),
  );
  const codes = [
    ...sources.join('\n').matchAll(/(?:Error\(\s*|\bcode: )(?:\w+ \? )?'([A-Z][A-Z_]+)'/g),
  ].map(([, code]) => code);
  // Those of Node, Fastify and the archive's protocol are not ours to promise.
  const ours = codes.filter(
    (code) => !/^(E\w+DIR|FST_\w+|ACTION_STATE_NOT_FOUND|BLOCK_RANGE_ERROR)$/.test(code),
  );
  expectRecorded('error-codes.txt', `${[...new Set(ours)].sort().join('\n')}\n`);
});
