import { existsSync } from 'node:fs';
import type { PrivateKey } from 'o1js';
import { deployContracts } from '../../chain/deploy.js';
import { toPublicKey } from '../../core/keys.js';
import { InputError } from '../../errors.js';
import { readJsonFile, writeJsonFile } from '../../io/files.js';
import { report } from '../output.js';
import { isLoopback } from '../../chain/graphql.js';
import { readNetworkConfig, ROLES, type ContractAlias, type NetworkConfig } from './config.js';
import { adminKeyPath, readOrCreateKey } from './keys.js';
import { addressOf, connection, payment, type PayFlags } from './open.js';
import { describeStatus } from './status.js';

export interface DeployFlags extends PayFlags {
  admin?: string;
  keysOnly?: boolean;
}

export async function deploy(alias: string, flags: DeployFlags): Promise<void> {
  const config = await readNetworkConfig(alias);
  const named = flags.admin === undefined ? undefined : toPublicKey(flags.admin, '--admin');
  const registryKey = await contractKey(config.registry);
  const verifierKey = await contractKey(config.verifier);
  const admin = named ?? (await readOrCreateKey(adminKeyPath(config))).toPublicKey();
  if (flags.feePayer === undefined) {
    for (const role of ROLES) await readOrCreateKey(config[role].feePayerKeyPath);
  }
  const payer = await payment(config.registry, flags);

  if (flags.keysOnly) {
    const addresses = {
      feePayer: payer.feePayer.toPublicKey().toBase58(),
      registry: registryKey.toPublicKey().toBase58(),
      verifier: verifierKey.toPublicKey().toBase58(),
      admin: admin.toBase58(),
    };
    const lines = Object.entries(addresses).map(
      ([role, address]) => `${role.padEnd(9)} ${address}`,
    );
    return report(flags, addresses, [...lines, 'Fund the fee payer before deploying.'].join('\n'));
  }
  const options = { ...(await connection(config)), ...payer, registryKey, verifierKey, admin };
  const status = await (await deployContracts(options)).status();
  if (!isLoopback(config.url)) await recordAddresses(config, status);
  report(flags, status, describeStatus(status));
}

/** An alias with an address names a contract that exists, so it is never given a new key. */
async function contractKey(alias: ContractAlias): Promise<PrivateKey> {
  if (alias.address !== undefined && !existsSync(alias.keyPath)) {
    const message = `${alias.alias} has an "address" in config.json but its key is not at ${alias.keyPath}; remove the address to deploy anew`;
    throw new InputError('ALIAS_CONFLICT', message);
  }
  const key = await readOrCreateKey(alias.keyPath);
  await addressOf(alias);
  return key;
}

/** Lets everyone who has `config.json` use the deployment. A localnet's does not outlive it. */
export async function recordAddresses(
  config: NetworkConfig,
  deployed: Record<'registry' | 'verifier', { address: string }>,
): Promise<void> {
  if (ROLES.every((role) => config[role].address !== undefined)) return;
  const json = await readJsonFile(
    config.configPath,
    (value) => value as unknown as { deployAliases: Record<string, { address?: string }> },
  );
  for (const role of ROLES) json.deployAliases[config[role].alias].address = deployed[role].address;
  await writeJsonFile(config.configPath, json);
}
