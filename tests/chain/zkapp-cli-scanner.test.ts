import { mkdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { expect, test } from '@jest/globals';
import { runNode, scratchDirectory } from '../support/cli.js';

const project = scratchDirectory();

async function contractsIn(cwd: string): Promise<string[]> {
  const scanner = resolve('node_modules/zkapp-cli/src/lib/deploy.js');
  const script = `
    const { findSmartContracts } = await import(${JSON.stringify(scanner)});
    console.log(JSON.stringify(await findSmartContracts(${JSON.stringify(resolve(cwd, 'build/**/*.js'))})));`;
  const { code, stdout, stderr } = await runNode(['--input-type=module', '--eval', script], {
    cwd,
  });
  expect({ code, stderr }).toMatchObject({ code: 0 });
  return JSON.parse(stdout).map(({ className }: any) => className);
}

test("zkapp-cli's scanner reads all of build/ and finds each contract of config.json once", async () => {
  const found = await contractsIn('.');
  const { deployAliases } = JSON.parse(readFileSync('config.json', 'utf8'));
  const wanted = new Set(Object.values<any>(deployAliases).map((alias) => alias.smartContract));
  expect([...wanted]).toEqual(['IssuerRegistry', 'CredentialVerifier', 'Grant', 'WeightedPoll']);
  for (const name of wanted) expect(found.filter((each: string) => each === name)).toHaveLength(1);
});

test("it finds a user's class that extends the installed package's GatedContract", async () => {
  const installed = join(project, 'node_modules/attesta');
  const { files } = JSON.parse(readFileSync('package.json', 'utf8'));
  for (const path of ['package.json', ...files]) {
    mkdirSync(join(installed, path, '..'), { recursive: true });
    symlinkSync(resolve(path), join(installed, path));
  }
  symlinkSync(resolve('node_modules/o1js'), join(project, 'node_modules/o1js'));
  mkdirSync(join(project, 'build'));
  writeFileSync(
    join(project, 'build/club.js'),
    `import { Choice, GatedContract } from 'attesta/contracts';
    export class Answer extends Choice(['no', 'yes']) {}
    export class Club extends GatedContract {}`,
  );
  expect(await contractsIn(project)).toEqual(['Club']);
});
