import { afterAll, afterEach, beforeAll, describe, expect, jest, test } from '@jest/globals';
import { AccountUpdate, PrivateKey } from 'o1js';
import { Policy } from '../../contracts/index.js';
import { PAGE_BYTES } from '../../src/chain/archive.js';
import {
  GatedReader,
  graphqlSource,
  probeEndpoints,
  type ChainClient,
  type ClientOptions,
} from '../../src/chain/index.js';
import { registryReplay } from '../../src/chain/registry-replay.js';
import { gatedWorldOn, person, present } from '../support/gated.js';
import { addressOf, issuer, otherIssuer, owner } from '../support/people.js';
import { deployOnLocalnet, refusal, verificationKey } from './support.js';

const START = 560_000;
const NOT_SYNCED = refusal('NETWORK_FAILED', /not synced/);

let chain: Awaited<ReturnType<typeof deployOnLocalnet>>;
let fresh = 100;
/** The ranges of the pages that were asked for since the last `coldClient`. */
let pages: { from: number; to: number }[] = [];
/** Sees each query first, and may answer in the localnet's place. */
let intercept: ((query: string) => Response | undefined | void) | undefined;
const statuses: number[] = [];

const { fetch } = globalThis;
const spy = jest.spyOn(globalThis, 'fetch').mockImplementation(async (url, init) => {
  const { query } = JSON.parse(init?.body as string);
  const range = /from: (\d+), to: (\d+)/.exec(query);
  if (range) pages.push({ from: Number(range[1]), to: Number(range[2]) });
  const response = intercept?.(query) ?? (await fetch(url, init));
  statuses.push(response.status);
  return response;
});

async function coldClient(changes: Partial<ClientOptions> = {}, pollInterval = 100) {
  const source = Object.assign(await graphqlSource(chain.net), { pollInterval });
  pages = [];
  return chain.newClient({ source, feePayer: chain.options.feePayer, ...changes });
}

const heights = (height: number) => ({
  deployHeights: {
    [chain.client.registryAddress.toBase58()]: height,
    [chain.client.verifierAddress.toBase58()]: height,
  },
});
const statusOf = async (client: ChainClient, nullifier: number) =>
  (await client.lookUp(chain.policy, BigInt(nullifier))).status;
const revocationsOf = async (client: ChainClient) => (await client.registry()).revocations.length;

/** Lets `change` happen once the client has found the archive wanting and asks its height again. */
function onSecondRound(change: () => void) {
  let rounds = 0;
  intercept = (query) => {
    if (query.includes('networkState') && ++rounds === 2) change();
  };
}

beforeAll(async () => {
  chain = await deployOnLocalnet({ startHeight: START });
  await chain.client.register(chain.admin, addressOf(issuer), ['*']);
  await chain.queue([[1, 7]]);
  await chain.client.settle();
  await chain.queue([[2, 8]]);
  chain.net.node.skipSlots(1);
});
afterEach(() => {
  intercept = undefined;
  chain.net.node.stopFaults();
});
afterAll(async () => {
  spy.mockRestore();
  await chain.net.close();
});

describe('a daemon that is bootstrapping', () => {
  test('is not believed that an account is missing', async () => {
    const { request } = await chain.present(owner);
    const once = Policy.fromRequest(request, verificationKey, 'once');
    const client = await coldClient();
    expect(await client.lookUp(once, 1n)).toEqual({ status: 'unused' });
    chain.net.node.faults.bootstrapping = true;
    for (const call of [
      () => client.lookUp(once, 1n),
      () => client.lookUp(chain.policy, 1n),
      () => client.registry(),
      () => client.status(),
      () => client.settle(),
      () => client.source.nextNonce(chain.admin.toPublicKey()),
      () => graphqlSource(chain.net),
    ]) {
      await expect(call()).rejects.toMatchObject(NOT_SYNCED);
    }
    expect((await probeEndpoints(chain.net)).daemon).toMatchObject({
      syncStatus: 'BOOTSTRAP',
      height: null,
    });
  });

  test.each([
    ['has an old copy of', () => chain.client.registryAddress],
    ['has never seen', () => PrivateKey.random().toPublicKey()],
  ])('stops a transaction that reads an account which o1js %s', async (_name, addressOf) => {
    const address = addressOf();
    let runs = 0;
    const sending = chain.client.send(async () => {
      chain.net.node.faults.bootstrapping = true;
      AccountUpdate.create(address).account.balance.getAndRequireEquals();
      runs++;
    });
    await expect(sending).rejects.toMatchObject(NOT_SYNCED);
    expect(runs).toBe(1);
  });
});

describe('an archive that is behind', () => {
  test('serves old entries at once, and never calls a new one unused', async () => {
    const warm = await coldClient({}, 1);
    await warm.syncQueue();
    await chain.queue([[++fresh, 0]]);
    chain.net.node.faults.archiveLag = 1;
    for (const client of [warm, await coldClient({}, 1)]) {
      pages = [];
      expect([await statusOf(client, 1), await statusOf(client, 2)]).toEqual(['settled', 'queued']);
      expect(await client.settledEntries()).toEqual(chain.entriesOf([[1, 7]]));
      expect(pages).toHaveLength(3);
      for (const nullifier of [fresh, 99]) {
        await expect(statusOf(client, nullifier)).rejects.toMatchObject(
          refusal('ARCHIVE_INCONSISTENT', /is behind: it is at height 5600\d\d/),
        );
      }
      expect(pages.length).toBeLessThanOrEqual(7);
    }
  });

  test('serves a settled entry while it lacks the actions of a later settlement', async () => {
    const client = await coldClient({}, 1);
    await client.syncQueue();
    await chain.queue([[++fresh, 0]]);
    await chain.client.settle();
    chain.net.node.faults.archiveLag = 2;
    expect(await statusOf(client, 1)).toBe('settled');
    await expect(client.settledEntries()).rejects.toMatchObject(refusal('ARCHIVE_INCONSISTENT'));
  });

  test('is waited for, with few pages, though it stays a block behind', async () => {
    const { node } = chain.net;
    const before = await revocationsOf(chain.client);
    await chain.client.revoke(issuer, [BigInt(++fresh)]);
    node.faults.archiveLag = 1;
    onSecondRound(() => node.produceBlock());
    expect(await revocationsOf(await coldClient())).toBe(before + 1);
    expect(pages).toHaveLength(3);

    node.faults.archiveLag = 0;
    await chain.queue([[++fresh, 0]]);
    node.faults.archiveLag = 1;
    onSecondRound(() => node.produceBlock());
    expect(await statusOf(await coldClient(), fresh)).toBe('queued');
    expect(pages).toHaveLength(2);
  });
});

describe('a rival at the tip', () => {
  test('with other rows is waited out', async () => {
    const { node } = chain.net;
    const client = await coldClient(heights(START));
    const before = await revocationsOf(client);
    await chain.client.revoke(issuer, [BigInt(++fresh)]);
    node.faults.rivalAtTip = true;
    onSecondRound(() => node.produceBlock());
    expect(await revocationsOf(client)).toBe(before + 1);

    await chain.queue([[++fresh, 0]]);
    onSecondRound(() => node.produceBlock());
    await client.settle();
    expect(await statusOf(client, fresh)).toBe('settled');
    expect(pages.length).toBeLessThan(8);
  });

  test('with the same rows serves in its place', async () => {
    await chain.queue([[++fresh, 0]]);
    const tip = chain.net.node.tip();
    const client = await coldClient({}, 1);
    // The archive keeps the hash it lists, and the daemon comes to prefer another.
    const { stateHash } = tip;
    intercept = (query) => {
      tip.stateHash = query.includes('blockInfo') ? stateHash : 'the winner';
    };
    expect(await statusOf(client, fresh)).toBe('queued');
    expect(pages).toHaveLength(1);
    tip.stateHash = stateHash;
  });
});

describe('on a long chain', () => {
  test.each([
    ['no deploy height', undefined],
    ['the deploy height', START],
    ['a height that is too low', 5],
    ['a height past the tip', 9e9],
    ['a height that is a little too high', START + 8],
    ['a height that is no number', NaN],
  ])('a cold read with %s takes a page or two', async (_name, height) => {
    const client = await coldClient(height === undefined ? {} : heights(height));
    expect((await client.registry()).grants.size).toBe(1);
    expect(await statusOf(client, 1)).toBe('settled');
    expect(pages.length).toBeLessThanOrEqual(height === START + 8 ? 4 : 2);
  });

  describe('with a history of many pages', () => {
    beforeAll(async () => {
      chain.net.node.faults.startHeight = START + 45_000;
      await chain.client.register(chain.admin, addressOf(otherIssuer), ['*']);
    });

    test('a height that is far too high costs only time', async () => {
      const client = await coldClient(heights(START + 44_000), 1);
      expect((await client.registry()).grants.size).toBe(2);
      expect(await statusOf(client, 1)).toBe('settled');
    });

    test('a failed page keeps the pages before it', async () => {
      const client = await coldClient();
      intercept = () => (pages.length >= 3 ? new Response('', { status: 403 }) : undefined);
      await expect(client.registry()).rejects.toMatchObject(refusal('NETWORK_UNREACHABLE', /403/));
      const failed = pages[2];
      [intercept, pages] = [undefined, []];
      expect((await client.registry()).grants.size).toBe(2);
      expect(pages).toEqual([failed, expect.anything(), expect.anything()]);
    });

    test('a rate limit is waited out', async () => {
      const client = await coldClient();
      Object.assign(chain.net.node.faults, { rateLimit: 4, rateWindow: 1_000 });
      statuses.length = 0;
      expect((await client.registry()).grants.size).toBe(2);
      expect(statuses.filter((status) => status === 429)).toHaveLength(1);
    });

    test('a rate limit that lasts for hours is a clear error', async () => {
      const client = await coldClient();
      intercept = () => new Response('', { status: 429, headers: { 'retry-after': '7200' } });
      await expect(client.registry()).rejects.toMatchObject(refusal('NETWORK_FAILED', /too many/));
    });
  });
});

describe('a dense page', () => {
  beforeAll(async () => {
    chain.net.node.attachJunk(chain.client.registryAddress, 4);
  });

  async function expectNarrowed() {
    expect((await (await coldClient()).registry()).grants.size).toBe(2);
    expect(new Set(pages.map(({ from, to }) => `${from} ${to}`)).size).toBe(pages.length);
    expect(pages.length).toBeGreaterThan(5);
    expect(pages.length).toBeLessThan(40);
  }

  test('is narrowed after a timeout', () => {
    chain.net.node.faults.archiveTimeoutRows = 1_500;
    return expectNarrowed();
  });

  test.each([
    ['a server error', () => new Response('Gateway Timeout', { status: 504 })],
    ['an oversize answer', () => new Response(`{"data":{"blocks":[]}}${' '.repeat(PAGE_BYTES)}`)],
  ])('is narrowed after %s', (_name, answer) => {
    intercept = (query) => (query.includes('blockInfo') && pages.length < 3 ? answer() : undefined);
    return expectNarrowed();
  });

  test("leaves only the registry's own events in memory", async () => {
    const { source, registryAddress } = chain.client;
    const { zkapp, tip, state } = await chain.client.syncRegistry();
    const blocks = await source.emitted('events', registryAddress, START, tip);
    const count = (some: typeof blocks) => some.flatMap(({ updates }) => updates.flat()).length;
    const real = registryReplay.sieve!(zkapp)(blocks);
    expect(count(blocks) - count(real)).toBe(4 * 1_024);
    expect(registryReplay.advance(registryReplay.empty(), 1, real, zkapp)).toMatchObject({
      adminLog: state.adminLog,
    });
  });
});

test("a GatedContract's reader lives through lag, a rival and bootstrapping", async () => {
  const { node } = chain.net;
  const { source } = await coldClient({}, 1);
  const world = await gatedWorldOn(source, node.blockchain.testAccounts);
  const { client, request } = await world.poll();
  const [old, recent] = [
    await present(client, request, person(), 'yes'),
    await present(client, request, person(), 'yes'),
  ];
  await old.act();
  await client.settle();
  await recent.act();
  const reader = new GatedReader({ source, network: 'local', address: client.address });

  node.faults.archiveLag = 1;
  pages = [];
  expect(await reader.lookUp(old.nullifier)).toMatchObject({ status: 'settled' });
  expect(pages).toHaveLength(1);
  await expect(reader.lookUp(recent.nullifier)).rejects.toMatchObject(
    refusal('ARCHIVE_INCONSISTENT', /is behind/),
  );
  Object.assign(node.faults, { archiveLag: 0, rivalAtTip: true });
  onSecondRound(() => node.produceBlock());
  expect(await reader.lookUp(recent.nullifier)).toMatchObject({ status: 'queued' });
  node.faults.bootstrapping = true;
  await expect(reader.lookUp(old.nullifier, 'once')).rejects.toMatchObject(NOT_SYNCED);
});

test.each([
  ['mina:mainnet', 'testnet', false],
  ['mina:mainnet', undefined, false],
  ['mina:devnet', 'mainnet', false],
  ['mina:mainnet', 'mainnet', true],
  ['mina:devnet', 'testnet', true],
] as const)('a node on %s for an alias on %s: accepted is %s', async (node, networkId, isRight) => {
  chain.net.node.faults.networkId = node;
  const endpoints = { ...chain.net, networkId };
  const code = await graphqlSource(endpoints).then(
    () => null,
    (error) => error.code,
  );
  expect(code).toBe(isRight ? null : 'NETWORK_MISMATCH');
  expect((await probeEndpoints(endpoints)).daemon).toMatchObject({
    mismatch: isRight ? null : expect.stringContaining(node),
  });
});

test('a probe gives both heights, or the problem of a server', async () => {
  const { height } = chain.net.node.tip();
  chain.net.node.faults.archiveLag = 1;
  expect(await probeEndpoints(chain.net)).toMatchObject({
    daemon: { answers: true, syncStatus: 'SYNCED', height },
    archive: { answers: true, height: height - 1 },
  });
  expect((await probeEndpoints({ ...chain.net, archiveUrl: chain.net.url })).archive).toEqual({
    answers: false,
    problem: expect.stringContaining('networkState'),
  });
});

test('a client without a verifier reads the registry, and says what it lacks', async () => {
  const client = await coldClient({ verifier: undefined });
  expect((await client.registry()).grants.size).toBe(2);
  for (const call of [() => statusOf(client, 1), () => client.settle(), () => client.slotStart()]) {
    await expect(call()).rejects.toMatchObject(
      refusal('NOT_DEPLOYED', /needs the shared verifier/),
    );
  }
});
