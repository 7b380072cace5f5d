/** Valid transactions that no honest client would build. Readers must follow the chain past them. */
import { expect, test } from '@jest/globals';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { Mina, PrivateKey } from 'o1js';
import { ArchiveReader } from '../../src/chain/archive.js';
import { deployInProcess } from './support.js';

/** Poseidon ignores a zero that fills its last block, so proofs and signatures stay valid. */
function padNextTransaction(blockchain: Mina.LocalBlockchain, kind: 'actions' | 'events') {
  const send = blockchain.sendTransaction;
  blockchain.sendTransaction = (signed) => {
    blockchain.sendTransaction = send;
    const json = JSON.parse(signed.toJSON());
    for (const { body } of json.accountUpdates) {
      body[kind] = body[kind].map((fields: string[]) => [...fields, '0']);
    }
    return send(Mina.Transaction.fromJSON(json));
  };
}

test('an action that a relay padded with a zero is settled', async () => {
  const chain = await deployInProcess();
  padNextTransaction(chain.blockchain, 'actions');
  await chain.queue([[1, 5]]);
  await chain.client.settle();
  expect(await chain.newClient().settledEntries()).toEqual(chain.entriesOf([[1, 5]]));
});

test('a registry event that a relay padded with a zero is read', async () => {
  const chain = await deployInProcess();
  padNextTransaction(chain.blockchain, 'events');
  await chain.client.register(chain.admin, PrivateKey.random().toPublicKey(), ['*']);
  expect((await chain.newClient().registry()).grants.size).toBe(1);
});

test('an account update that one transaction holds twice is read twice', async () => {
  // An archive gives equal updates one id, and lists their actions once.
  const transactionInfo = { sequenceNumber: 0, zkappAccountUpdateIds: [7, 8, 7] };
  const rows = ['7', '8'].map((id) => ({ accountUpdateId: id, data: [id], transactionInfo }));
  const blockInfo = {
    height: 1,
    globalSlotSinceGenesis: 1,
    stateHash: 'a',
    chainStatus: 'pending',
  };
  const server = createServer((_, response) => {
    response.setHeader('content-type', 'application/json');
    response.end(JSON.stringify({ data: { blocks: [{ blockInfo, rows }] } }));
  });
  await new Promise<void>((resolve) => server.listen(0, '127.0.0.1', resolve));
  try {
    const archive = new ArchiveReader(`http://127.0.0.1:${(server.address() as AddressInfo).port}`);
    const [{ updates }] = (await archive.lastPage('actions', 'verifier', 1, 1)).blocks;
    expect(updates).toEqual([[['7']], [['8']], [['7']]]);
  } finally {
    server.close().closeAllConnections();
  }
});
