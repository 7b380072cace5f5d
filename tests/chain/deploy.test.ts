import { expect, test } from '@jest/globals';
import { AccountUpdate, Mina, Permissions, PrivateKey, VerificationKey } from 'o1js';
import { IssuerRegistry } from '../../contracts/index.js';
import { ChainClient, deployContracts, localSource } from '../../src/chain/index.js';
import { refusal } from './support.js';

async function emptyChain() {
  const blockchain = await Mina.LocalBlockchain({ proofsEnabled: false });
  const [payer, admin] = blockchain.testAccounts;
  const [registry, verifier] = Mina.TestPublicKey.random(2);
  const shared = { source: localSource(blockchain), network: 'local', feePayer: payer.key };
  const options = { ...shared, registryKey: registry.key, verifierKey: verifier.key, admin };
  const client = new ChainClient({ ...shared, registry, verifier });
  return { blockchain, payer, registry, verifier, options, client };
}

test('an interrupted deploy is finished, also onto an account that exists', async () => {
  const { blockchain, payer, registry, verifier, options, client } = await emptyChain();
  blockchain.addAccount(verifier, '1');
  await client.send(async () => {
    AccountUpdate.fundNewAccount(payer);
    await new IssuerRegistry(registry).deploy();
  }, [registry.key]);
  expect(await client.status()).toMatchObject({
    healthy: false,
    registry: { stage: 'deployed' },
    verifier: { stage: 'not deployed' },
  });
  await expect(client.registry()).rejects.toMatchObject(refusal('NOT_SET_UP'));

  await deployContracts(options);
  expect((await client.status()).healthy).toBe(true);
  await expect(deployContracts({ ...options, network: 'other' })).rejects.toMatchObject(
    refusal('NETWORK_MISMATCH'),
  );
});

test('a registry is deployed alone, and only contracts that are not set up get a height', async () => {
  const { registry, verifier, options } = await emptyChain();
  const told: string[][] = [];
  const onDeployHeights = (heights: object) => void told.push(Object.keys(heights));
  const client = await deployContracts({ ...options, verifierKey: undefined, onDeployHeights });
  expect(await client.status()).toMatchObject({
    healthy: true,
    verifier: { stage: 'not deployed' },
  });
  await deployContracts({ ...options, onDeployHeights });
  await deployContracts({ ...options, onDeployHeights });
  expect(told).toEqual([[registry.toBase58()], [verifier.toBase58()]]);
});

test('a contract with lax permissions is reported, and not set up', async () => {
  const { payer, registry, options, client } = await emptyChain();
  const key = await VerificationKey.dummy();
  await client.send(async () => {
    AccountUpdate.fundNewAccount(payer);
    const { account } = AccountUpdate.createSigned(registry);
    account.verificationKey.set(key);
    account.permissions.set(Permissions.default());
  }, [registry.key]);
  expect((await client.status()).registry.unexpectedPermissions).toEqual(
    expect.arrayContaining(['setVerificationKey', 'setPermissions']),
  );
  await expect(deployContracts(options)).rejects.toMatchObject(refusal('CONTRACT_UNEXPECTED'));
});

test('an empty fee payer or a shared key is refused first', async () => {
  const { options } = await emptyChain();
  await expect(
    deployContracts({ ...options, feePayer: PrivateKey.random() }),
  ).rejects.toMatchObject(refusal('FEE_PAYER_UNFUNDED', /needs 2\.2/));
  await expect(
    deployContracts({ ...options, verifierKey: options.registryKey }),
  ).rejects.toMatchObject(refusal('KEY_INVALID'));
});
