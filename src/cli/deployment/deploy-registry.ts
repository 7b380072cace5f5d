import type { PrivateKey, PublicKey } from 'o1js';
import { IssuerRegistry } from '../../../contracts/registry/issuer-registry.js';
import type { ChainClient } from '../../chain/client.js';
import { waitForMempool } from '../../chain/transactions.js';
import { InputError } from '../../errors.js';

/** What `deployContracts` does, for a network with no shared verifier. */
export async function deployRegistry(
  client: ChainClient,
  key: PrivateKey,
  admin: PublicKey,
): Promise<ChainClient> {
  const payer = client.feePayer().toPublicKey();
  if (payer.equals(client.registryAddress).toBoolean()) {
    throw new InputError('KEY_INVALID', 'the fee payer and the registry need a key of their own');
  }
  await waitForMempool(client.source, payer, client);
  const { address, stage, verificationKey, unexpectedPermissions } = (await client.status())
    .registry;
  if (verificationKey === 'unexpected' || unexpectedPermissions.length > 0) {
    const message = `${address} holds another contract than this release's registry; deploy with a new key`;
    throw new InputError('CONTRACT_UNEXPECTED', message);
  }
  if (stage === 'set up') return client;
  await client.prepare('registry');
  const registry = (): IssuerRegistry => new IssuerRegistry(client.registryAddress);
  if (stage === 'not deployed') await client.sendFunded(() => registry().deploy(), [key]);
  await client.send(() => registry().initialize(admin), [key]);
  return client;
}
