/** The example zkApps on a chain with proofs off, with a registry and people to use them. */
import { Mina, PrivateKey, PublicKey, UInt32, UInt64 } from 'o1js';
import { Grant } from '../../contracts/examples/grant.js';
import { Answer, WeightedPoll } from '../../contracts/examples/weighted-poll.js';
import {
  deployContracts,
  deployGated,
  localSource,
  type ChainSource,
  type GatedClient,
} from '../../src/chain/index.js';
import {
  Attestation,
  Credential,
  Input,
  Operation,
  PresentationRequest,
  Spec,
} from '../../src/index.js';
import { unprovedPresentation } from './circuit.js';
import { issuer } from './people.js';

export const MINA = 1_000_000_000n;
export const verificationKey = { data: '', hash: '11' };

export const memberSpec = Spec(
  { id: Attestation.signature({ age: Number, weight: UInt32 }), min: Input.public(Number) },
  ({ id, min }) => ({
    assert: Operation.greaterThanOrEqual(Operation.property(id, 'age'), min),
    data: { weight: Operation.property(id, 'weight') },
  }),
);

export function person(claims: object = {}, by = issuer) {
  const key = PrivateKey.random();
  const options = { owner: key.toPublicKey(), validFrom: 0 };
  return { key, credential: Credential.create({ age: 30, weight: 1, ...claims }, by, options) };
}

export type Person = ReturnType<typeof person>;

/** What an honest owner hands to a relayer. `act` relays it, now or later. */
export async function present(
  client: GatedClient<any>,
  base: PresentationRequest<any>,
  who: Person,
  message: any,
) {
  const request = base.withMessage(message);
  const options = { credentials: [who.credential], ...(await client.context(request)) };
  const presentation = await unprovedPresentation(request, who.key, options);
  const act = (by = client) => by.act(request, presentation, { verificationKey });
  return { request, presentation, message, nullifier: presentation.nullifier!, act };
}

export async function gatedWorldOn(source: ChainSource, accounts: readonly Mina.TestPublicKey[]) {
  const [payer, admin, ...users] = accounts;
  const connection = { source, network: 'local', feePayer: payer.key };
  const [registryKey, verifierKey] = [PrivateKey.random(), PrivateKey.random()];
  const chain = await deployContracts({ ...connection, registryKey, verifierKey, admin });
  await chain.register(admin.key, issuer.toPublicKey(), ['*']);
  const tomorrow = new Date((await chain.slotStart()) + 86_400_000);

  const requestFor = (app: PublicKey, method: string, messageType: unknown, terms: object = {}) =>
    PresentationRequest.create({
      spec: memberSpec,
      inputs: { min: 18 },
      registry: chain.registryAddress,
      audience: { network: 'local', app, method, messageType },
      scope: 'round-1',
      keyHash: verificationKey.hash,
      ...terms,
    });

  /** Pays 2 MINA a claim from 50, until tomorrow. `terms` go into the request. */
  async function grant(terms: object = {}, setUp: object = {}) {
    const key = PrivateKey.random();
    const request = requestFor(key.toPublicKey(), 'claim', PublicKey, terms);
    const own = { amount: 2n * MINA, funder: users[0].toBase58(), endsAt: tomorrow };
    const client = await deployGated({
      ...connection,
      contract: Grant,
      key,
      setUp: { request, admin, changeDelay: 3_600, grace: 3_600, ...own, ...setUp },
    });
    await client.call((app) => app.deposit(UInt64.from(50n * MINA)));
    return { client, request, key };
  }

  /** Open until tomorrow. */
  async function poll(terms: object = {}, setUp: object = {}) {
    const key = PrivateKey.random();
    const request = requestFor(key.toPublicKey(), 'vote', Answer, terms);
    const options = { request, closesAt: tomorrow, ...setUp };
    const client = await deployGated({
      ...connection,
      contract: WeightedPoll,
      key,
      setUp: options,
    });
    return { client, request, key };
  }

  return { chain, connection, payer, admin, users, requestFor, grant, poll };
}

export async function gatedWorld() {
  const blockchain = await Mina.LocalBlockchain({ proofsEnabled: false });
  blockchain.setGlobalSlot(100);
  const source = localSource(blockchain);
  const { slotDuration } = await source.clock();
  const wait = (seconds: number) =>
    blockchain.incrementGlobalSlot(Math.ceil((seconds * 1000) / slotDuration));
  return { blockchain, wait, ...(await gatedWorldOn(source, blockchain.testAccounts)) };
}
