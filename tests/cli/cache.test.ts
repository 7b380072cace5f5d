import { statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from '@jest/globals';
import { attesta, scratchDirectory } from '../support/cli.js';

const cwd = scratchDirectory();
const keygen = (out: string, cache: string) =>
  attesta(['keygen', '--out', out], { cwd, env: { ATTESTA_CACHE: join(cwd, cache) } });

test("a new cache is its user's alone", async () => {
  await keygen('a.json', 'cache');
  const modes = ['cache', 'cache/node'].map((path) => statSync(join(cwd, path)).mode & 0o777);
  expect(modes).toEqual([0o700, 0o700]);
});

test('a command runs where no cache can be made', async () => {
  writeFileSync(join(cwd, 'file'), '');
  expect(await keygen('b.json', 'file/cache')).toMatchObject({ code: 0, stderr: '' });
});
