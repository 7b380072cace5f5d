import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from '@jest/globals';
import { fileSnapshots } from '../../src/chain/index.js';
import { registryReplay } from '../../src/chain/registry-replay.js';
import { scratchDirectory } from '../support/cli.js';
import { addressOf, issuer } from '../support/people.js';
import { address, syntheticChain } from '../../scripts/bench/synthetic-chain.js';

const root = scratchDirectory();
const keys = Array.from({ length: 400 }, (_, index) => BigInt(index + 1));
let count = 0;

/** A store that holds the first 350 blocks, 340 of them settled. */
async function warmStore() {
  const directory = join(root, String(count++));
  const warnings: string[] = [];
  const store = fileSnapshots(directory, (message) => warnings.push(message));
  await syntheticChain(keys.slice(0, 350), 340).client(store).syncQueue();
  return { store, warnings, path: join(directory, `verifier-${address.toBase58()}.json`) };
}

async function readsToReach(chain: ReturnType<typeof syntheticChain>, store: any) {
  expect((await chain.client(store).syncQueue()).state.map.root).toBe(chain.root);
  return chain.reads;
}

test('a restart reads only what is new', async () => {
  const { store } = await warmStore();
  expect(await readsToReach(syntheticChain(keys.slice(0, 350), 345), store)).toEqual([]);
  expect(await readsToReach(syntheticChain(keys, 390), store)).toEqual([351]);
  expect(await readsToReach(syntheticChain(keys, 390), store)).toEqual([]);
});

describe('after a fork', () => {
  test('of recent blocks, settled ones too, only those are read again', async () => {
    const { store } = await warmStore();
    expect(await readsToReach(syntheticChain(keys.with(335, 999n), 360), store)).toEqual([351, 61]);
  });

  test('that undoes a settlement, the map shrinks', async () => {
    const { store } = await warmStore();
    expect(await readsToReach(syntheticChain(keys.slice(0, 350), 300), store)).toEqual([]);
  });

  test('from the start, as when a localnet is restarted, all is read again', async () => {
    const { store } = await warmStore();
    expect((await readsToReach(syntheticChain(keys.with(0, 999n), 9), store)).at(-1)).toBe(1);
    expect(await readsToReach(syntheticChain([7n], 1), store)).toEqual([2, 1]);
  });
});

test.each<[string, (text: string) => string]>([
  ['cut short', (text) => text.slice(0, 500)],
  ['changed', (text) => text.replace('["1","7","7"]', '["1","7","8"]')],
])('a snapshot that was %s is replaced, with a warning', async (_name, damage) => {
  const { store, warnings, path } = await warmStore();
  writeFileSync(path, damage(readFileSync(path, 'utf8')));
  expect(await readsToReach(syntheticChain(keys, 390), store)).toEqual([1]);
  expect(warnings).toEqual([expect.stringContaining('is damaged')]);
});

test('a snapshot from a newer release is refused and kept', async () => {
  const { store, path } = await warmStore();
  const newer = readFileSync(path, 'utf8').replace('"version":1', '"version":2');
  writeFileSync(path, newer);
  await expect(syntheticChain(keys, 0).client(store).syncQueue()).rejects.toThrow(
    'upgrade attesta',
  );
  expect(readFileSync(path, 'utf8')).toBe(newer);
});

test('a directory that cannot be written does not stop a read', async () => {
  const warnings: string[] = [];
  const { path } = await warmStore();
  const store = fileSnapshots(join(path, 'under-a-file'), (message) => warnings.push(message));
  await readsToReach(syntheticChain([7n], 1), store);
  expect(warnings.at(-1)).toMatch('cannot write');
});

test('version 1 snapshots open', async () => {
  const frozen = fileSnapshots('tests/fixtures/v1');
  const store = { load: () => frozen.load('verifier-snapshot'), save: async () => {} };
  expect(await readsToReach(syntheticChain([5n, 6n, 5n, 7n], 3), store)).toEqual([]);

  const registry = registryReplay.fromJSON((await frozen.load('registry-snapshot'))?.state);
  expect([...registry.registered.values()]).toMatchObject([{ address: addressOf(issuer) }]);
  expect([registry.issuers.length, registry.revocations.length]).toEqual([2, 3]);
});
