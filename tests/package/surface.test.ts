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

test('each error code is documented once, and is in use', () => {
  const codesIn = (text: string) => text.match(/(?<=['` ])[A-Z][A-Z_]{3,}(?=['`:])/g) ?? [];
  const catalogue = resolve('src/error-codes.ts');
  const declared = codesIn(readFileSync(catalogue, 'utf8'));
  expect(codesIn(readFileSync('docs/errors.md', 'utf8'))).toEqual(declared);

  const used = ['src', 'contracts']
    .flatMap((root) =>
      readdirSync(root, { recursive: true }).map((name) => resolve(root, `${name}`)),
    )
    .filter((file) => file.endsWith('.ts') && file !== catalogue)
    .flatMap((file) => codesIn(readFileSync(file, 'utf8')));
  expect(declared.filter((code) => !used.includes(code))).toEqual([]);
});
