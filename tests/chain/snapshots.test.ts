import {
  copyFileSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  statSync,
  utimesSync,
  writeFileSync,
} from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from '@jest/globals';
import { fileSnapshots, type SnapshotStore } from '../../src/chain/index.js';
import { countedIn, countsIn, statusIn, UNDOABLE_ACTIONS } from '../../src/chain/queue-replay.js';
import { registryReplay } from '../../src/chain/registry-replay.js';
import { scratchDirectory } from '../support/cli.js';
import { addressOf, issuer } from '../support/people.js';
import { address, clientOf, syntheticChain } from '../../scripts/bench/synthetic-chain.js';

const root = scratchDirectory();
const keys = Array.from({ length: 400 }, (_, index) => BigInt(index + 1));
const name = `verifier-${address.toBase58()}`;
let count = 0;

function emptyStore() {
  const directory = join(root, String(count++));
  const warnings: string[] = [];
  const store = fileSnapshots(directory, (message) => warnings.push(message));
  return { store, warnings, directory, path: join(directory, `${name}.journal`) };
}

const warm = syntheticChain(keys.slice(0, 350), 340);

/** A store that holds the first 350 blocks, 340 of them settled. */
async function warmStore() {
  const made = emptyStore();
  await warm.client(made.store).syncQueue();
  return made;
}

/** A client that stays open while its chain is replaced. */
function follower(store?: SnapshotStore) {
  let chain = warm;
  const client = clientOf(
    () => chain.account,
    (from) => chain.blocksFrom(from),
    store,
  );
  return async (next: typeof chain) => {
    chain = next;
    const { state } = await client.syncQueue();
    expect(state.map.root).toBe(chain.root);
    return state;
  };
}

async function readsToReach(chain: ReturnType<typeof syntheticChain>, store: any) {
  chain.reads.length = 0;
  await follower(store)(chain);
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
  ['changed', (text) => text.replace('[["1","7","7"]]', '[["1","7","8"]]')],
  ['emptied', () => ''],
])('a snapshot that was %s is replaced, with a warning', async (_name, damage) => {
  const { store, warnings, path } = await warmStore();
  writeFileSync(path, damage(readFileSync(path, 'utf8')));
  expect(await readsToReach(syntheticChain(keys, 390), store)).toEqual([1]);
  expect(await readsToReach(syntheticChain(keys, 390), store)).toEqual([]);
  expect(warnings).toEqual([expect.stringContaining('is damaged')]);
});

describe('a later save', () => {
  const next = syntheticChain(keys.slice(0, 351), 341);

  test('appends a few kilobytes', async () => {
    const { store, path } = await warmStore();
    const before = readFileSync(path, 'utf8');
    await readsToReach(next, store);
    const after = readFileSync(path, 'utf8');
    expect(after.startsWith(before)).toBe(true);
    expect(after.length - before.length).toBeLessThan(5000);
  });

  test('that is cut anywhere, or changed, loses only itself', async () => {
    const { store, path, warnings } = await warmStore();
    const { size } = statSync(path);
    await readsToReach(next, store);
    const text = readFileSync(path, 'utf8');
    const cuts = [1, 30, 65, 131, 135, 900, text.length - size - 1];
    const damaged = [
      ...cuts.map((cut) => text.slice(0, size + cut)),
      text.replace(' 351 [', ' 359 ['),
    ];
    for (const each of damaged) {
      writeFileSync(path, each);
      expect(await readsToReach(next, store)).toEqual([351]);
      expect(await readsToReach(next, store)).toEqual([]);
      expect(warnings.splice(0)).toEqual([expect.stringContaining('unfinished after block 350')]);
    }
  });

  test('by two clients in turn, on rival forks, leaves a state that one of them had', async () => {
    const { store, warnings } = await warmStore();
    const [first, second] = [follower(store), follower(store)];
    await Promise.all([first(warm), second(warm)]);
    for (const length of [351, 352]) {
      await second(syntheticChain(keys.slice(0, length).with(335, 999n), length));
      const chain = syntheticChain(keys.slice(0, length), length - 5);
      const state = await first(chain);
      chain.reads.length = 0;
      const restarted = await follower(store)(chain);
      expect(chain.reads).toEqual([]);
      expect(restarted.map.toData()).toEqual(state.map.toData());
      expect(countedIn(restarted)).toEqual(countedIn(state));
    }
    expect(warnings).toEqual([]);
  });

  test('leaves a file that another client replaced, until that one stops', async () => {
    const { store, path } = await warmStore();
    const sync = follower(store);
    await sync(warm);
    const replacement = (await warmStore()).path;
    copyFileSync(replacement, path);
    await sync(next);
    expect(readFileSync(path, 'utf8')).toBe(readFileSync(replacement, 'utf8'));
    const last = syntheticChain(keys, 390);
    await sync(last);
    expect(await readsToReach(last, store)).toEqual([]);
  });

  test('rewrites a file that has grown, and removes the drafts of killed processes', async () => {
    const { store, path, directory } = await warmStore();
    writeFileSync(path, `\n${'x'.repeat(2 ** 21)}`, { flag: 'a' });
    for (const draft of ['old', 'new']) writeFileSync(`${path}.${draft}.tmp`, '');
    utimesSync(`${path}.old.tmp`, 0, 0);
    await readsToReach(next, store);
    expect(statSync(path).size).toBeLessThan(2 ** 20);
    expect(readdirSync(directory).sort()).toEqual([`${name}.journal`, `${name}.journal.new.tmp`]);
    expect(await readsToReach(next, store)).toEqual([]);
  });
});

test('a fork that undoes a duplicate keeps the first use, and the earlier state is untouched', async () => {
  const sync = follower();
  const before = await sync(syntheticChain([5n, 6n, 5n, 7n], 4));
  const after = await sync(syntheticChain([5n, 6n, 8n, 7n], 3));
  const statuses = (state: typeof after) =>
    [5n, 7n, 8n, 0n].map((key) => statusIn(state, key).status);
  expect(statuses(after)).toEqual(['settled', 'queued', 'settled', 'unused']);
  expect(statuses(before)).toEqual(['settled', 'settled', 'unused', 'unused']);
  expect(countsIn(after)).toEqual({ queued: 1, settled: 3, skipped: 0 });
  expect(countsIn(before)).toEqual({ queued: 0, settled: 3, skipped: 1 });
});

test('old duplicates are dropped but counted, and a fork that reaches them is read again', async () => {
  const flood = [5n, 6n, ...Array<bigint>(UNDOABLE_ACTIONS + 500).fill(5n), 7n, 8n];
  const { store, path } = emptyStore();
  const chain = syntheticChain(flood, flood.length - 1);
  await follower(store)(chain);
  const text = readFileSync(path, 'utf8');
  const sync = follower(store);
  const state = await sync(chain);
  expect(chain.reads).toEqual([1]);
  expect(state.updates).toHaveLength(UNDOABLE_ACTIONS + 2);
  expect(countsIn(state)).toEqual({ queued: 1, settled: 3, skipped: UNDOABLE_ACTIONS + 500 });
  expect(statusIn(state, 6n)).toMatchObject({ status: 'settled', message: 6n });
  expect(countedIn(state).map(({ key }) => key)).toEqual([5n, 6n, 7n]);

  const deep = syntheticChain(flood, 1);
  expect(countsIn(await sync(deep))).toEqual({ queued: flood.length - 1, settled: 1, skipped: 0 });
  expect(deep.reads.at(-1)).toBe(1);

  // The first save spans several lines, and is worth nothing without its last.
  writeFileSync(path, text.slice(0, text.lastIndexOf('\n')));
  expect(await readsToReach(syntheticChain([7n], 1), store)).toEqual([1]);
}, 120_000);

test('a store with only load and save is given plain JSON', async () => {
  const texts = new Map<string, string>();
  const store: SnapshotStore = {
    load: async (key) => (texts.has(key) ? JSON.parse(texts.get(key)!) : undefined),
    save: async (key, snapshot) => void texts.set(key, JSON.stringify(snapshot)),
  };
  expect(await readsToReach(warm, store)).toEqual([1]);
  expect(await readsToReach(syntheticChain(keys, 390), store)).toEqual([351]);
});

test('a snapshot from a newer release is refused and kept', async () => {
  const { store, path } = await warmStore();
  const newer = readFileSync(path, 'utf8').replace('"version":2', '"version":3');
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

test.each(['v1/verifier-snapshot.json', 'v2/verifier-snapshot.journal'])(
  '%s opens and is continued',
  async (file) => {
    const { store, directory, warnings } = emptyStore();
    mkdirSync(directory);
    copyFileSync(`tests/fixtures/${file}`, join(directory, name + file.slice(file.indexOf('.'))));
    expect(await readsToReach(syntheticChain([5n, 6n, 5n, 7n], 3), store)).toEqual([]);
    const longer = syntheticChain([5n, 6n, 5n, 7n, 8n], 4);
    expect(await readsToReach(longer, store)).toEqual([5]);
    const state = await follower(store)(longer);
    expect(longer.reads).toEqual([5]);
    expect(countsIn(state)).toEqual({ queued: 1, settled: 3, skipped: 1 });
    expect(warnings).toEqual([]);
  },
);

test('version 1 snapshots open', async () => {
  const frozen = fileSnapshots('tests/fixtures/v1');
  const store = { load: () => frozen.load('verifier-snapshot'), save: async () => {} };
  expect(await readsToReach(syntheticChain([5n, 6n, 5n, 7n], 3), store)).toEqual([]);

  const registry = registryReplay.fromJSON((await frozen.load('registry-snapshot'))?.state);
  expect([...registry.registered.values()]).toMatchObject([{ address: addressOf(issuer) }]);
  expect([registry.issuers.length, registry.revocations.length]).toEqual([2, 3]);
});
