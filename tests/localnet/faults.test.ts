import '#platform';
import { afterEach, expect, test } from '@jest/globals';
import { graphqlSource } from '../../src/chain/index.js';
import { startLocalnet, type Localnet, type LocalnetOptions } from '../../src/localnet/index.js';
import '../support/chain-speed.js';
import { emit, signed } from './support.js';

let net: Localnet;
afterEach(() => net.close());

const post = (url: string, query: string) =>
  fetch(url, {
    method: 'POST',
    headers: { 'content-type': 'application/json' },
    body: JSON.stringify({ query }),
  });
const ask = async (url: string, query: string): Promise<any> => (await post(url, query)).json();
const HEIGHT = '{ networkState { maxBlockHeight { pendingMaxBlockHeight } } }';

/** Starts without faults, and lets a payer emit events. */
async function start(options: LocalnetOptions = {}) {
  net = await startLocalnet({ proofsEnabled: false, ...options });
  await (await graphqlSource(net)).activate();
  const [payer] = net.node.blockchain.testAccounts;
  const build = (value: number) => signed(payer, () => emit(payer, value));
  const send = async (value: number) => net.node.submit(JSON.parse((await build(value)).toJSON()));
  const page = (range = '') =>
    ask(
      net.archiveUrl,
      `{ events(input: { address: "${payer.toBase58()}" ${range} }) {
         blockInfo { height stateHash parentHash } eventData { data } } }`,
    );
  const rows = async (range?: string) =>
    (await page(range)).data.events.map(({ eventData }: any) =>
      eventData.map(({ data }: any) => Number(data[0])),
    );
  return { node: net.node, payer, build, send, page, rows };
}

test('a bootstrapping daemon knows no account, with no error', async () => {
  const { node, payer } = await start();
  const query = `{ syncStatus account(publicKey: "${payer.toBase58()}") { nonce } }`;
  node.faults.bootstrapping = true;
  expect(await ask(net.url, query)).toEqual({ data: { syncStatus: 'BOOTSTRAP', account: null } });
  node.stopFaults();
  expect((await ask(net.url, query)).data).toEqual({
    syncStatus: 'SYNCED',
    account: { nonce: '0' },
  });
});

test('the daemon gives the network that it is told to', async () => {
  await start({ networkId: 'mina:devnet' });
  net.node.faults.networkId = 'mina:mainnet';
  expect((await ask(net.url, '{ networkID }')).data.networkID).toBe('mina:mainnet');
});

test('a lagging archive of a long chain lacks the last blocks, and says so', async () => {
  const { node, send, rows } = await start({ startHeight: 560_000, archiveLag: 1 });
  await send(1);
  await send(2);
  expect(node.blocks().map(({ height }) => height)).toEqual([560_000, 560_001, 560_002]);
  expect(await rows()).toEqual([[1]]);
  const { maxBlockHeight } = (await ask(net.archiveUrl, HEIGHT)).data.networkState;
  expect(maxBlockHeight.pendingMaxBlockHeight).toBe(560_001);
  node.skipSlots(1);
  expect(await rows()).toEqual([[1], [2]]);
  node.faults.startHeight = 600_000;
  node.skipSlots(2);
  expect(await rows()).toEqual([]);
  expect(await rows('from: 560000')).toEqual([[1], [2]]);
});

test('the archive lists a rival at its top height, until a block follows', async () => {
  const { node, send, page, rows } = await start({ rivalAtTip: true });
  await send(1);
  await send(2);
  const { height, stateHash, parentHash } = node.tip();
  const { blockInfo } = (await page()).data.events[1];
  expect(blockInfo).toMatchObject({ height, parentHash });
  expect(blockInfo.stateHash).not.toBe(stateHash);
  expect(await rows()).toEqual([[1], [1]]);
  node.skipSlots(1);
  expect(await rows(`to: ${height + 1}`)).toEqual([[1], [2]]);
});

test('junk makes a wide page time out, and narrow ones still answer', async () => {
  const { node, payer, send, page, rows } = await start({ junkEvents: 1 });
  await send(7);
  node.attachJunk(payer, 1);
  node.faults.archiveTimeoutRows = 2_000;
  const { errors } = await page();
  expect(errors).toMatchObject([{ message: 'Unexpected error.' }]);
  expect(errors[0].extensions).toBeUndefined();
  const [[first], [second]] = [await rows('from: 2, to: 3'), await rows('from: 3, to: 4')];
  expect([first[0], first.length, second.length]).toEqual([7, 1_025, 1_024]);
});

test('the archive answers 429 above its rate, and the daemon does not', async () => {
  await start({ rateLimit: 2 });
  const status = async () => (await post(net.archiveUrl, HEIGHT)).status;
  expect([await status(), await status()]).toEqual([200, 200]);
  const refused = await post(net.archiveUrl, HEIGHT);
  expect(refused.status).toBe(429);
  expect(refused.headers.get('retry-after')).toMatch(/^[1-9]\d?$/);
  expect(await refused.json()).toMatchObject({
    errors: [{ extensions: { code: 'RATE_LIMITED' } }],
  });
  expect((await post(net.url, '{ syncStatus }')).status).toBe(200);
  net.node.faults.rateWindow = 0;
  expect(await status()).toBe(200);
});

test('a transaction waits its slots in the pool, or until the faults stop', async () => {
  const { node, send } = await start({ inclusionDelay: 2 });
  const filled = () => node.blocks().flatMap(({ slot, commands }) => commands.map(() => slot));
  await send(1);
  node.skipSlots(1);
  expect(filled()).toEqual([]);
  node.skipSlots(4);
  expect(filled()).toEqual([2]);
  await send(2);
  node.stopFaults();
  expect(filled()).toEqual([2, 5]);
});

test('a connection drops before or after its request takes effect, or a gateway fails', async () => {
  const { node, build } = await start();
  const query = (await build(1)).toGraphqlQuery();
  node.faults.serverErrorRate = 1;
  expect((await post(net.url, query)).status).toBe(502);
  expect(node.blocks()).toHaveLength(1);
  Object.assign(node.faults, { serverErrorRate: 0, dropRate: 1 });
  for (let i = 0; i < 8; i++) await expect(post(net.url, query)).rejects.toThrow('fetch failed');
  expect(node.tip().commands).toHaveLength(1);
});

test('a realistic node draws its faults from the seed, and keeps those it was given', async () => {
  async function drawn(options: LocalnetOptions) {
    await net?.close();
    net = await startLocalnet({ proofsEnabled: false, realistic: true, ...options });
    return Array.from({ length: 100 }, () => (net.node.skipSlots(1), { ...net.node.faults }));
  }
  const faults = await drawn({ seed: 5 });
  for (const name of ['bootstrapping', 'archiveLag', 'rivalAtTip'] as const) {
    expect(new Set(faults.map((each) => Boolean(each[name]))).size).toBe(2);
  }
  expect(await drawn({ seed: 5 })).toEqual(faults);
  expect(await drawn({ seed: 6 })).not.toEqual(faults);
  expect((await drawn({ archiveLag: 0 })).filter(({ archiveLag }) => archiveLag > 0)).toEqual([]);
  net.node.stopFaults();
  const calm = { ...net.node.faults };
  for (let i = 0; i < 20; i++) expect((net.node.skipSlots(1), net.node.faults)).toEqual(calm);
  expect(net.node.tip().height).toBe(560_120);
  net.node.resumeFaults();
  expect(net.node.faults).toMatchObject({ inclusionDelay: 1, archiveLag: 0 });
});
