import { readFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { expect, test } from '@jest/globals';
import { runNode } from '../support/cli.js';

test("zkapp-cli's scanner reads all of build/ and finds each contract of config.json once", async () => {
  const script = `
    const { findSmartContracts } = await import('./node_modules/zkapp-cli/src/lib/deploy.js');
    console.log(JSON.stringify(await findSmartContracts(${JSON.stringify(resolve('build/**/*.js'))})));`;
  const { code, stdout, stderr } = await runNode(['--input-type=module', '--eval', script]);
  expect({ code, stderr }).toMatchObject({ code: 0 });
  const found = JSON.parse(stdout).map(({ className }: any) => className);
  const { deployAliases } = JSON.parse(readFileSync('config.json', 'utf8'));
  const wanted = new Set(Object.values<any>(deployAliases).map((alias) => alias.smartContract));
  expect([...wanted]).toEqual(['IssuerRegistry', 'CredentialVerifier']);
  for (const name of wanted) expect(found.filter((each: string) => each === name)).toHaveLength(1);
});
