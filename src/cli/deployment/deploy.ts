import { existsSync } from 'node:fs';
import type { PrivateKey, PublicKey } from 'o1js';
import { deployContracts } from '../../chain/deploy.js';
import { toPublicKey } from '../../core/keys.js';
import { InputError } from '../../errors.js';
import { readJsonFile, writeJsonFile } from '../../io/files.js';
import { report } from '../output.js';
import { isLoopback } from '../../chain/graphql.js';
import {
  contractsOf,
  readNetworkConfig,
  type AppConfig,
  type ContractAlias,
  type NetworkConfig,
} from './config.js';
import { adminKeyPath, readOrCreateKey } from './keys.js';
import { addressOf, connection, openClient, payment, type PayFlags } from './open.js';
import { deployRegistry } from './deploy-registry.js';
import { describeStatus, statusOf } from './status.js';

export interface DeployFlags extends PayFlags {
  admin?: string;
  keysOnly?: boolean;
}

export async function deploy(alias: string, flags: DeployFlags): Promise<void> {
  const config = await readNetworkConfig(alias);
  const named = flags.admin === undefined ? undefined : toPublicKey(flags.admin, '--admin');
  const registryKey = await contractKey(config.registry);
  const verifierKey = config.verifier && (await contractKey(config.verifier));
  const admin = named ?? (await readOrCreateKey(adminKeyPath(config))).toPublicKey();
  if (flags.feePayer === undefined) {
    for (const { feePayerKeyPath } of contractsOf(config)) await readOrCreateKey(feePayerKeyPath);
  }
  const payer = await payment(config.registry, flags);

  if (flags.keysOnly) {
    return reportKeys(flags, {
      feePayer: payer.feePayer.toPublicKey(),
      registry: registryKey.toPublicKey(),
      verifier: verifierKey?.toPublicKey(),
      admin,
    });
  }
  const keys = { ...payer, registryKey, admin };
  const client = verifierKey
    ? await deployContracts({ ...(await connection(config)), ...keys, verifierKey })
    : await deployRegistry((await openClient(alias, 'registry', flags)).client, registryKey, admin);
  const status = await statusOf(client, config);
  if (!isLoopback(config.url)) await recordAddresses(config);
  report(flags, status, describeStatus(status));
}

export function reportKeys(flags: PayFlags, keys: Record<string, PublicKey | undefined>): void {
  const addresses = Object.entries(keys).flatMap(([role, key]) =>
    key ? [[role, key.toBase58()]] : [],
  );
  const lines = addresses.map(([role, address]) => `${role.padEnd(9)} ${address}`);
  lines.push('Fund the fee payer before deploying.');
  report(flags, Object.fromEntries(addresses), lines.join('\n'));
}

/** An alias with an address names a contract that exists, so it is never given a new key. */
export async function contractKey(alias: ContractAlias): Promise<PrivateKey> {
  if (alias.address !== undefined && !existsSync(alias.keyPath)) {
    const message = `${alias.alias} has an "address" in config.json but its key is not at ${alias.keyPath}; remove the address to deploy anew`;
    throw new InputError('ALIAS_CONFLICT', message);
  }
  const key = await readOrCreateKey(alias.keyPath);
  await addressOf(alias);
  return key;
}

/** Lets everyone who has `config.json` use the deployment. A localnet's does not outlive it. */
export async function recordAddresses(config: NetworkConfig | AppConfig): Promise<void> {
  const missing = contractsOf(config).filter(({ address }) => address === undefined);
  if (missing.length === 0) return;
  const json = await readJsonFile(
    config.configPath,
    (value) => value as unknown as { deployAliases: Record<string, { address?: string }> },
  );
  for (const each of missing)
    json.deployAliases[each.alias].address = (await addressOf(each)).toBase58();
  await writeJsonFile(config.configPath, json);
}
