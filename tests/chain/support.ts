/** Deployments with proofs off, in process or behind a localnet, and people to use them. */
import { expect } from '@jest/globals';
import { Field, Mina, PrivateKey } from 'o1js';
import { CredentialVerifier, Policy, readRegistryState } from '../../contracts/index.js';
import {
  ChainClient,
  deployContracts,
  graphqlSource,
  localSource,
  type ChainSource,
  type ClientOptions,
} from '../../src/chain/index.js';
import { Credential, PresentationRequest } from '../../src/index.js';
import { startLocalnet, type LocalnetOptions } from '../../src/localnet/index.js';
import { adultSpec as spec } from '../support/adult-spec.js';
import '../support/chain-speed.js';
import { batchFor } from '../support/chain-statements.js';
import { unprovedPresentation } from '../support/circuit.js';
import { issuer } from '../support/people.js';

export { spec };
export const verificationKey = { data: '', hash: '11' };
export const app = PrivateKey.fromBigInt(31n).toPublicKey();

export const refusal = (code: string, message = /./) => ({
  code,
  message: expect.stringMatching(message),
});

export function credentialFor(owner: PrivateKey, by = issuer) {
  return Credential.create({ age: 30, name: 'A' }, by, { owner: owner.toPublicKey() });
}

export async function deployOn(source: ChainSource, accounts: readonly Mina.TestPublicKey[]) {
  const [payer, admin, ...users] = accounts;
  const options = {
    source,
    network: 'local',
    feePayer: payer.key,
    registryKey: PrivateKey.fromBigInt(41n),
    verifierKey: PrivateKey.fromBigInt(42n),
    admin,
  };
  const client = await deployContracts(options);
  const addresses = { registry: client.registryAddress, verifier: client.verifierAddress };
  const request = PresentationRequest.create({
    spec,
    inputs: { min: 18 },
    registry: client.registryAddress,
    audience: { network: 'local', app },
    scope: 'round-1',
  });
  const policy = Policy.fromRequest(request, verificationKey, 'queue');

  /** Proves now; `submit` sends later. */
  async function present(owner: PrivateKey, message = 0, credential = credentialFor(owner)) {
    const own = request.withMessage(message);
    const context = { registry: await client.registry(), at: await client.slotStart() };
    const presentation = await unprovedPresentation(own, owner, {
      credentials: [credential],
      ...context,
    });
    const submit = (by = client) => by.submit(own, presentation, { verificationKey });
    return { request: own, presentation, nullifier: presentation.nullifier!, submit };
  }

  /** Queues `[nullifier, message]` pairs in one account update. */
  async function queue(entries: [number, number][], by = client) {
    const { appState } = (await source.account(client.registryAddress))!.zkapp!;
    const validFrom = await client.slotStart();
    const window = { validFrom, validUntil: validFrom + 3_000_000 };
    const claims = entries.map(([nullifier, message]) => ({ nullifier, message, ...window }));
    const chain = { registryState: () => readRegistryState(appState) };
    const batch = await batchFor(chain as any, policy, claims);
    return by.send(() => new CredentialVerifier(client.verifierAddress).submitBatch(policy, batch));
  }

  /** What `settledEntries` holds for these pairs. */
  const entriesOf = (pairs: [number, number][]) =>
    pairs.map(([nullifier, message]) => ({
      policyId: policy.id().toBigInt(),
      key: policy.keyOf(Field(nullifier)).toBigInt(),
      message: BigInt(message),
    }));

  /** A client that knows nothing yet, as another process would be. */
  const newClient = (changes: Partial<ClientOptions> = {}) =>
    new ChainClient({ source, network: 'local', ...addresses, ...changes });

  return { client, options, admin: admin.key, users, policy, present, queue, entriesOf, newClient };
}

export async function deployInProcess() {
  const blockchain = await Mina.LocalBlockchain({ proofsEnabled: false });
  return { blockchain, ...(await deployOn(localSource(blockchain), blockchain.testAccounts)) };
}

export async function deployOnLocalnet(options: LocalnetOptions = {}) {
  const net = await startLocalnet({ proofsEnabled: false, ...options });
  return { net, ...(await deployOn(await graphqlSource(net), net.node.blockchain.testAccounts)) };
}
