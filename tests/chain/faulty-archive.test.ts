import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { json } from 'node:stream/consumers';
import { afterAll, beforeAll, expect, test } from '@jest/globals';
import { graphqlSource } from '../../src/chain/index.js';
import { addressOf, issuer, otherIssuer } from '../support/people.js';
import { deployOnLocalnet, refusal } from './support.js';

type Fault = (blocks: any[]) => any[];

let chain: Awaited<ReturnType<typeof deployOnLocalnet>>;
let fault: Fault;

/** The localnet's archive, with each page passed through `fault`. */
const proxy = createServer(async (request, response) => {
  const body = JSON.stringify(await json(request));
  const headers = { 'content-type': 'application/json' };
  const upstream = await fetch(chain.net.archiveUrl, { method: 'POST', headers, body });
  const answer: any = await upstream.json();
  if (answer.data?.blocks) answer.data.blocks = fault(answer.data.blocks);
  response.end(JSON.stringify(answer));
});

async function clientBehind(given: Fault) {
  fault = given;
  const archiveUrl = `http://127.0.0.1:${(proxy.address() as AddressInfo).port}/`;
  const source = Object.assign(await graphqlSource({ url: chain.net.url, archiveUrl }), {
    pollInterval: 1,
  });
  return chain.newClient({ source, feePayer: chain.options.feePayer });
}

async function expectTrueState(given: Fault) {
  const client = await clientBehind(given);
  const { registry, verifier } = await client.status();
  expect(registry.details?.issuers).toHaveLength(2);
  expect(verifier.details?.queued).toBe(3);
}

const withRows =
  (change: (rows: any[]) => any[]): Fault =>
  (blocks) =>
    blocks.map((block) => ({ ...block, rows: change(block.rows) }));

beforeAll(async () => {
  await new Promise<void>((done) => proxy.listen(0, '127.0.0.1', done));
  chain = await deployOnLocalnet({ archiveWindow: 8 });
  await chain.client.register(chain.admin, addressOf(issuer), ['*']);
  await chain.queue([
    [1, 0],
    [2, 0],
  ]);
  chain.net.node.skipSlots(20);
  await chain.client.register(chain.admin, addressOf(otherIssuer), ['*']);
  await chain.queue([[3, 0]]);
});
afterAll(async () => {
  proxy.closeAllConnections();
  proxy.close();
  await chain.net.close();
});

test('history older than the window is found', () => expectTrueState((blocks) => blocks));

test('blocks in any order, or twice, do no harm', () =>
  expectTrueState((blocks) => [...blocks, ...blocks].reverse()));

test('a block that lost to another of its height is left out', () =>
  expectTrueState((blocks) =>
    blocks.flatMap((block) => {
      const rows = block.rows.map((row: any) => ({ ...row, data: row.data.with(1, '99') }));
      return [{ blockInfo: { ...block.blockInfo, stateHash: 'orphan' }, rows }, block];
    }),
  ));

test('an archive that is behind at first is waited for', () => {
  let pages = 0;
  return expectTrueState((blocks) => (++pages <= 8 ? [] : blocks));
});

const isAction = (row: any) => row.data.length === 3;
test.each<[string, Fault]>([
  ['reorders the actions of a block', withRows((rows) => rows.toReversed())],
  ['drops an action', withRows((rows) => rows.slice(0, 1))],
  ['drops a block', (blocks) => blocks.filter(({ rows }) => rows.length !== 2)],
  ['adds an action', withRows((rows) => [...rows, ...rows.filter(isAction)])],
])('an archive that %s gives a clear error and no transaction', async (_name, given) => {
  const client = await clientBehind(given);
  const nonce = () => client.source.nextNonce(chain.options.feePayer.toPublicKey());
  const before = await nonce();
  await expect(client.settle()).rejects.toMatchObject(
    refusal('ARCHIVE_INCONSISTENT', /an action is missing, out of order, or from an orphaned/),
  );
  expect(await nonce()).toBe(before);
});

test('an archive that drops an event gives a clear error, and the client recovers', async () => {
  const client = await clientBehind(withRows((rows) => rows.filter(({ data }) => data[1] !== '2')));
  await expect(client.registry()).rejects.toMatchObject(
    refusal('ARCHIVE_INCONSISTENT', /event before number 3 is missing/),
  );
  fault = (blocks) => blocks;
  expect((await client.registry()).grants.size).toBe(2);
});

test('an answer of the wrong shape names the place', async () => {
  const client = await clientBehind(withRows((rows) => rows.map((row) => ({ ...row, data: 1 }))));
  await expect(client.registry()).rejects.toMatchObject(refusal('NETWORK_FAILED', /rows\.0\.data/));
});
