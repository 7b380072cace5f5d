import { existsSync } from 'node:fs';
import type { PrivateKey, PublicKey } from 'o1js';
import { deployContracts } from '../../chain/deploy.js';
import { toPublicKey } from '../../core/keys.js';
import { InputError } from '../../errors.js';
import { report } from '../output.js';
import { isLoopback } from '../../chain/graphql.js';
import { contractsOf, readNetworkConfig, type ContractAlias } from './config.js';
import { adminKeyPath, readOrCreateKey } from './keys.js';
import { addressOf, connection, payment, type PayFlags } from './open.js';
import { recordAddresses, recordHeights } from './record.js';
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
  const client = await deployContracts({
    ...(await connection(config)),
    ...{ ...payer, registryKey, verifierKey, admin },
    onDeployHeights: (heights) => recordHeights(config, heights),
  });
  if (!isLoopback(config.url)) await recordAddresses(config);
  const status = await statusOf(client);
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
