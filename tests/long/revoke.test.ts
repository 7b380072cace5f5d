import { expect, test } from '@jest/globals';
import { IssuerRegistry } from '../../contracts/index.js';
import { PINNED_KEY_HASHES } from '../../contracts/pinned-keys.js';
import { graphqlSource, type ChainClient } from '../../src/chain/index.js';
import { startLocalnet } from '../../src/localnet/index.js';
import { deployInProcess, deployOn } from '../chain/support.js';
import { addressOf, issuer } from '../support/people.js';

const idsUpTo = (length: number) => Array.from({ length }, (_, index) => BigInt(index + 1));
const revokedOn = async (client: ChainClient) => (await client.registry()).revocations.length - 1;

test('1,000 ids take nine transactions in one block', async () => {
  const net = await startLocalnet({ proofsEnabled: false, instantBlocks: false });
  try {
    const source = await graphqlSource(net);
    // A block comes only when the client waits for one.
    const outcome = source.outcome.bind(source);
    source.outcome = (hash) => (net.node.produceBlock(), outcome(hash));
    const { client, admin, newClient } = await deployOn(source, net.node.blockchain.testAccounts);
    await client.register(admin, addressOf(issuer), ['*']);
    const receipts = await client.revoke(issuer, idsUpTo(1_000));
    expect(receipts.map(({ height }) => height)).toEqual(Array(9).fill(receipts[0].height));
    expect(await revokedOn(newClient())).toBe(1_000);
  } finally {
    await net.close();
  }
});

test('two chained updates pass with real proofs, under the released key', async () => {
  const { verificationKey } = await IssuerRegistry.compile();
  expect(verificationKey.hash.toString()).toBe(PINNED_KEY_HASHES.registry);
  const { blockchain, client, admin, newClient } = await deployInProcess();
  await client.register(admin, addressOf(issuer), ['*']);
  blockchain.setProofsEnabled(true);
  expect(await client.revoke(issuer, idsUpTo(9))).toHaveLength(1);
  expect(await revokedOn(newClient())).toBe(9);
});
