import { cpSync, mkdirSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { expect, test } from '@jest/globals';
import { openNullifierStore } from '../../../src/presentation/stores/file-nullifier-store.js';
import { runNode, scratchDirectory } from '../../support/cli.js';

const scratch = scratchDirectory();

test('of several processes that create one store and spend the same keys, one wins each key', async () => {
  const module = pathToFileURL(resolve('build/src/presentation/stores/file-nullifier-store.js'));
  const script = `
    const store = await (await import('${module}')).openNullifierStore(process.argv[1]);
    for (let key = 0n; key < 100n; key++) if (await store.spend(key)) console.log(String(key));`;
  const path = join(scratch, 'raced');
  const runs = await Promise.all(
    [1, 2, 3, 4].map(() => runNode(['--input-type=module', '-e', script, path])),
  );
  expect(runs.map(({ stderr }) => stderr)).toEqual(['', '', '', '']);
  const won = runs.flatMap(({ stdout }) => stdout.split('\n').filter(Boolean)).map(Number);
  expect(won.sort((a, b) => a - b)).toEqual([...Array(100).keys()]);
});

test('a version 1 store opens with what it held', async () => {
  const path = join(scratch, 'frozen');
  cpSync('tests/fixtures/v1/nullifier-store', path, { recursive: true });
  const store = await openNullifierStore(path);
  expect([await store.spend(258n), await store.spend(259n)]).toEqual([false, true]);
});

test('a newer store, a file and an unrelated directory are refused', async () => {
  const path = join(scratch, 'other');
  mkdirSync(path);
  writeFileSync(join(path, 'notes.txt'), 'mine');
  await expect(openNullifierStore(path)).rejects.toThrow('is not a nullifier store');
  await expect(openNullifierStore(join(path, 'notes.txt'))).rejects.toThrow(
    'is not a nullifier store',
  );
  writeFileSync(join(path, 'store.json'), '{"format": "attesta-nullifier-store", "version": 2}');
  await expect(openNullifierStore(path)).rejects.toThrow('has version 2');
});
