import { AccountUpdate, type Account, type PrivateKey, type PublicKey } from 'o1js';
import { CredentialVerifier } from '../../contracts/verifier/credential-verifier.js';
import { IssuerRegistry } from '../../contracts/registry/issuer-registry.js';
import { VerifierSetup } from '../../contracts/verifier/state.js';
import { toPrivateKey, toPublicKey, type AddressLike, type PrivateKeyLike } from '../core/keys.js';
import { InputError } from '../errors.js';
import { toAudience } from '../presentation/request/audience.js';
import { ChainClient } from './client.js';
import type { ClientOptions } from './reader.js';
import {
  compileFor,
  CONTRACTS,
  hasExpectedKey,
  unexpectedPermissions,
  type ContractName,
} from './expected.js';
import { ACCOUNT_FEE, assertFunded, DEFAULT_FEE, waitForMempool } from './transactions.js';

export interface DeployOptions extends Omit<ClientOptions, 'registry' | 'verifier'> {
  feePayer: PrivateKeyLike;
  /** The keys of the two contracts' accounts. After set-up they have no power. */
  registryKey: PrivateKeyLike;
  verifierKey: PrivateKeyLike;
  /** Who may register and remove issuers. */
  admin: AddressLike;
}

interface Target {
  name: ContractName;
  key: PrivateKey;
  account: Account | undefined;
}

/** Deploys and sets up both contracts. It does only what is missing, so it can be run again. */
export async function deployContracts(options: DeployOptions): Promise<ChainClient> {
  const { source, network, fee = DEFAULT_FEE } = options;
  const feePayer = toPrivateKey(options.feePayer, 'the fee payer');
  const keys = {
    registry: toPrivateKey(options.registryKey, "the registry's key"),
    verifier: toPrivateKey(options.verifierKey, "the verifier's key"),
  };
  const [payer, registry, verifier] = [feePayer, keys.registry, keys.verifier].map((key) =>
    key.toPublicKey(),
  );
  if (new Set([payer, registry, verifier].map((key) => key.toBase58())).size < 3) {
    throw new InputError('KEY_INVALID', 'the fee payer and each contract need a key of their own');
  }
  const admin = toPublicKey(options.admin, 'the admin');
  toAudience({ network, app: verifier });
  const client = new ChainClient({ ...options, registry, verifier });

  // `zk deploy`, or a run that was interrupted, may have left a transaction in the mempool.
  await waitForMempool(source, payer, options);
  const targets: Target[] = [];
  for (const name of ['registry', 'verifier'] as const) {
    const target = {
      name,
      key: keys[name],
      account: await source.account(keys[name].toPublicKey()),
    };
    await assertOurs(client, target);
    targets.push(target);
  }
  const undeployed = targets.filter(({ account }) => !account?.zkapp?.verificationKey);
  const unset = targets.filter(({ account }) => !account?.zkapp?.provedState.toBoolean());
  const newAccounts = undeployed.filter(({ account }) => account === undefined).length;
  const transactions = [undeployed, unset].filter(({ length }) => length > 0).length;
  await assertFunded(
    source,
    feePayer,
    BigInt(newAccounts) * ACCOUNT_FEE + BigInt(transactions) * fee,
  );

  for (const { name } of unset) await compileFor(source, name, client.progress);
  if (undeployed.length > 0) {
    await client.send(
      async () => {
        if (newAccounts > 0) AccountUpdate.fundNewAccount(payer, newAccounts);
        for (const { name, key } of undeployed)
          await new CONTRACTS[name](key.toPublicKey()).deploy();
      },
      undeployed.map(({ key }) => key),
    );
  }
  if (unset.length > 0) await initialize(client, unset, admin);
  await client.verifierState();
  return client;
}

async function initialize(client: ChainClient, targets: Target[], admin: PublicKey): Promise<void> {
  const { genesisTime, slotDuration } = await client.source.clock();
  const settings = { network: client.network, slotZero: genesisTime, slotLength: slotDuration };
  await client.send(
    async () => {
      for (const { name, key } of targets) {
        const address = key.toPublicKey();
        if (name === 'registry') await new IssuerRegistry(address).initialize(admin);
        else await new CredentialVerifier(address).initialize(VerifierSetup.sign(key, settings));
      }
    },
    targets.map(({ key }) => key),
  );
}

async function assertOurs(client: ChainClient, { name, key, account }: Target): Promise<void> {
  if (!account?.zkapp?.verificationKey) return;
  const isOurKey = await hasExpectedKey(client.source, name, account, client.progress);
  if (isOurKey !== false && unexpectedPermissions(name, account).length === 0) return;
  throw new InputError(
    'CONTRACT_UNEXPECTED',
    `${key.toPublicKey().toBase58()} holds another contract than this release's ${name}; deploy with a new key`,
  );
}
