import { AccountUpdate, type Account, type PrivateKey, type PublicKey } from 'o1js';
import { CredentialVerifier } from '../../contracts/verifier/credential-verifier.js';
import { IssuerRegistry } from '../../contracts/registry/issuer-registry.js';
import { VerifierSetup } from '../../contracts/verifier/state.js';
import { toPrivateKey, toPublicKey, type AddressLike, type PrivateKeyLike } from '../core/keys.js';
import { InputError } from '../errors.js';
import { toAudience } from '../presentation/request/audience.js';
import { ChainClient } from './client.js';
import { lowestOpenHeight, type DeployHeightOptions } from './deploy-height.js';
import type { ClientOptions } from './reader.js';
import {
  compileFor,
  CONTRACTS,
  hasExpectedKey,
  unexpectedPermissions,
  type ContractName,
} from './expected.js';
import { ACCOUNT_FEE, assertFunded, DEFAULT_FEE, waitForMempool } from './transactions.js';

export interface DeployOptions
  extends Omit<ClientOptions, 'registry' | 'verifier'>, DeployHeightOptions {
  feePayer: PrivateKeyLike;
  /** The keys of the contracts' accounts. After set-up they have no power. */
  registryKey: PrivateKeyLike;
  /** Without it, the network gets a registry alone. */
  verifierKey?: PrivateKeyLike;
  /** Who may register and remove issuers. */
  admin: AddressLike;
}

interface Target {
  name: ContractName;
  key: PrivateKey;
  account: Account | undefined;
}

/** Deploys and sets up the contracts. It does only what is missing, so it can be run again. */
export async function deployContracts(options: DeployOptions): Promise<ChainClient> {
  const { source, network, verifierKey, fee = DEFAULT_FEE } = options;
  const feePayer = toPrivateKey(options.feePayer, 'the fee payer');
  const keys = new Map<ContractName, PrivateKey>();
  keys.set('registry', toPrivateKey(options.registryKey, "the registry's key"));
  if (verifierKey !== undefined)
    keys.set('verifier', toPrivateKey(verifierKey, "the verifier's key"));
  const addresses = [feePayer, ...keys.values()].map((key) => key.toPublicKey());
  if (new Set(addresses.map((address) => address.toBase58())).size < addresses.length) {
    throw new InputError('KEY_INVALID', 'the fee payer and each contract need a key of their own');
  }
  const [payer, registry] = addresses;
  const verifier = addresses.at(2);
  const admin = toPublicKey(options.admin, 'the admin');
  if (verifier) toAudience({ network, app: verifier });

  // `zk deploy`, or a run that was interrupted, may have left a transaction in the mempool.
  await waitForMempool(source, payer, options);
  const height = await lowestOpenHeight(source);
  const targets: Target[] = [];
  for (const [name, key] of keys) {
    const target = { name, key, account: await source.account(key.toPublicKey()) };
    await assertOurs(options, target);
    targets.push(target);
  }
  const undeployed = targets.filter(({ account }) => !account?.zkapp?.verificationKey);
  const unset = targets.filter(({ account }) => !account?.zkapp?.provedState.toBoolean());
  const newAccounts = undeployed.filter(({ account }) => account === undefined).length;
  await assertFunded(
    source,
    feePayer,
    deploymentCost(
      targets.map(({ account }) => account),
      fee,
    ),
  );

  const heights = Object.fromEntries(
    unset.map(({ key }) => [key.toPublicKey().toBase58(), height]),
  );
  if (unset.length > 0) await options.onDeployHeights?.(heights);
  const deployHeights = { ...options.deployHeights, ...heights };
  const client = new ChainClient({ ...options, registry, verifier, deployHeights });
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
  if (verifier) await client.verifierState();
  return client;
}

/** What `deployContracts` still has to spend on the contracts' accounts, in nanomina. */
export function deploymentCost(accounts: readonly (Account | undefined)[], fee: bigint): bigint {
  const deploys = accounts.some((account) => !account?.zkapp?.verificationKey);
  const setsUp = accounts.some((account) => !account?.zkapp?.provedState.toBoolean());
  const newAccounts = accounts.filter((account) => account === undefined).length;
  return BigInt(newAccounts) * ACCOUNT_FEE + (BigInt(deploys) + BigInt(setsUp)) * fee;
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

async function assertOurs(
  { source, progress }: DeployOptions,
  { name, key, account }: Target,
): Promise<void> {
  if (!account?.zkapp?.verificationKey) return;
  const isOurKey = await hasExpectedKey(source, name, account, progress);
  if (isOurKey !== false && unexpectedPermissions(name, account).length === 0) return;
  throw new InputError(
    'CONTRACT_UNEXPECTED',
    `${key.toPublicKey().toBase58()} holds another contract than this release's ${name}; deploy with a new key`,
  );
}
