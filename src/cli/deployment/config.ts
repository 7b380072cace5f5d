import { existsSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { z } from 'zod';
import { InputError } from '../../errors.js';
import { readJsonFile } from '../../io/files.js';
import { isRecord, own, type Json } from '../../io/json.js';
import { excerpt } from '../../io/text.js';
import { assertVersion, parseWith } from '../../io/versioned.js';

export type Role = 'registry' | 'verifier';
export const ROLES: readonly Role[] = ['registry', 'verifier'];

/** One of zkapp-cli's deploy aliases, with absolute paths. */
export interface ContractAlias {
  alias: string;
  keyPath: string;
  feePayerKeyPath: string;
  /** In nanomina. */
  fee: bigint;
  /** For people who do not hold the contract's key. */
  address?: string;
}

/** The aliases `<name>-registry` and `<name>-verifier`, which share their endpoints. */
export interface NetworkConfig extends Record<Role, ContractAlias> {
  name: string;
  configPath: string;
  url: string;
  archiveUrl: string;
  networkId: 'testnet' | 'mainnet';
}

const endpoint = z
  .string()
  .trim()
  .pipe(z.url({ protocol: /^https?$/, error: 'must be an http or https URL' }));
const aliasSchema = z.object({
  networkId: z.enum(['testnet', 'mainnet']).default('testnet'),
  url: endpoint,
  archiveUrl: endpoint,
  keyPath: z.string().min(1),
  feepayerKeyPath: z.string().min(1),
  fee: z.union([z.string(), z.number()]),
  address: z.string().optional(),
});
const configSchema = z.object({
  version: z.unknown(),
  deployAliases: z.record(z.string(), z.unknown()),
});

/** The nearest `config.json` beside a `package.json`, as zkapp-cli finds it, or the one here. */
export function findConfig(): string {
  const here = resolve('config.json');
  for (let directory = process.cwd(); !existsSync(here); directory = dirname(directory)) {
    if (existsSync(join(directory, 'package.json'))) return join(directory, 'config.json');
    if (directory === dirname(directory)) break;
  }
  return here;
}

/** `alias` is a network's name, such as `devnet`, or either of its two deploy aliases. */
export function readNetworkConfig(
  alias: string,
  configPath = findConfig(),
): Promise<NetworkConfig> {
  const name = alias.toLowerCase().replace(/-(?:registry|verifier)$/, '');
  return readJsonFile(configPath, (json) => toNetworkConfig(name, resolve(configPath), json));
}

/** An amount of MINA as people write it, in nanomina. */
export function parseFee(amount: string | number, name: string): bigint {
  const [, whole, fraction = ''] = /^(\d{1,9})(?:\.(\d{1,9}))?$/.exec(`${amount}`.trim()) ?? [];
  const fee = whole === undefined ? 0n : BigInt(whole + fraction.padEnd(9, '0'));
  if (fee > 0n) return fee;
  throw new InputError('VALUE_INVALID', `${name} must be a positive amount of MINA such as 0.1`);
}

function toNetworkConfig(name: string, configPath: string, json: Json): NetworkConfig {
  if (isRecord(json)) assertVersion('configuration', json.version, 1);
  const { deployAliases } = parseWith(configSchema, json, 'configuration');
  const [registry, verifier] = ROLES.map((role) => {
    const alias = `${name}-${role}`;
    const entry = own(deployAliases, alias);
    if (entry !== undefined) return { alias, ...parseWith(aliasSchema, entry, `alias ${alias}`) };
    const known = excerpt(Object.keys(deployAliases).join(', ') || 'none', 200);
    throw new InputError('ALIAS_UNKNOWN', `no deploy alias ${excerpt(alias)}; it has ${known}`);
  });
  for (const key of ['url', 'archiveUrl', 'networkId'] as const) {
    if (registry[key] === verifier[key]) continue;
    const message = `${registry.alias} and ${verifier.alias} must have the same ${key}`;
    throw new InputError('FORMAT_INVALID', message);
  }
  const toAlias = (entry: typeof registry): ContractAlias => ({
    alias: entry.alias,
    keyPath: resolve(dirname(configPath), entry.keyPath),
    feePayerKeyPath: resolve(dirname(configPath), entry.feepayerKeyPath),
    fee: parseFee(entry.fee, `the fee of ${entry.alias}`),
    address: entry.address,
  });
  const { url, archiveUrl, networkId } = registry;
  const endpoints = { url, archiveUrl, networkId };
  return {
    name,
    configPath,
    ...endpoints,
    registry: toAlias(registry),
    verifier: toAlias(verifier),
  };
}
