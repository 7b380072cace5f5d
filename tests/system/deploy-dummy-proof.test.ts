import { expect, test } from '@jest/globals';
import { PrivateKey } from 'o1js';
import { deployContracts, graphqlSource } from '../../src/chain/index.js';
import { startLocalnet } from '../../src/localnet/index.js';

test('by default a localnet checks proofs, and refuses a dummy one', async () => {
  const strict = await startLocalnet();
  const [{ key: feePayer }, admin] = strict.node.blockchain.testAccounts;
  const deploying = deployContracts({
    source: Object.assign(await graphqlSource(strict), { proofsEnabled: false }),
    ...{ network: 'local', feePayer, admin },
    ...{ registryKey: PrivateKey.random(), verifierKey: PrivateKey.random() },
  });
  await expect(deploying.finally(() => strict.close())).rejects.toMatchObject({
    code: 'TRANSACTION_REJECTED',
    message: expect.stringContaining('Invalid_proof'),
  });
});
