import { existsSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { z } from 'zod';
import { InputError } from '../../errors.js';
import { readJsonFile } from '../../io/files.js';
import { isRecord, own } from '../../io/json.js';
import { excerpt } from '../../io/text.js';
import { assertVersion, parseWith } from '../../io/versioned.js';

export type Role = 'registry' | 'verifier';

/** One of zkapp-cli's deploy aliases, with absolute paths. */
export interface ContractAlias {
  alias: string;
  keyPath: string;
  feePayerKeyPath: string;
  /** In nanomina. */
  fee: bigint;
  /** For people who do not hold the contract's key. */
  address?: string;
  /** The contract emitted nothing below this height. */
  deployHeight?: number;
}

/** What an alias says about where its contract is. */
export type Whereabouts = Pick<ContractAlias, 'alias' | 'keyPath' | 'address' | 'deployHeight'>;

export interface ChainConfig {
  name: string;
  configPath: string;
  url: string;
  archiveUrl: string;
  networkId: 'testnet' | 'mainnet';
}

/** The aliases `<name>-registry` and `<name>-verifier`, which share their endpoints. */
export interface NetworkConfig extends ChainConfig {
  registry: ContractAlias;
  verifier?: ContractAlias;
}

/** A `GatedContract`'s alias, `<network>-<name>`. `name` is its network's. */
export interface AppConfig extends ChainConfig {
  app: ContractAlias;
  smartContract: string;
  /** The file that exports the class, if it is not to be looked for in `build/`. */
  module?: string;
}

type Aliases = Record<string, unknown>;

const ROLE_SUFFIX = /-(?:registry|verifier)$/;

const endpoint = z
  .string()
  .trim()
  .pipe(z.url({ protocol: /^https?$/, error: 'must be an http or https URL' }));
const NOT_A_HEIGHT = 'must be a block height such as 560000';
const height = z.preprocess(
  (value) => (typeof value === 'string' && /^\s*\d+\s*$/.test(value) ? Number(value) : value),
  z.int(NOT_A_HEIGHT).min(0, NOT_A_HEIGHT),
);
const aliasSchema = z.object({
  networkId: z.enum(['testnet', 'mainnet']).default('testnet'),
  url: endpoint,
  archiveUrl: endpoint,
  keyPath: z.string().min(1),
  feepayerKeyPath: z.string().min(1),
  fee: z.union([z.string(), z.number()]),
  address: z.string().optional(),
  deployHeight: height.optional(),
});
const whereaboutsSchema = aliasSchema.pick({ keyPath: true, address: true, deployHeight: true });
const appSchema = aliasSchema.extend({
  smartContract: z.string().regex(/^[\w$]+$/, 'must be the name of a class'),
  module: z.string().min(1).optional(),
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
  const name = alias.toLowerCase().replace(ROLE_SUFFIX, '');
  return readAliases(configPath, (aliases) => toNetworkConfig(name, resolve(configPath), aliases));
}

/** Undefined unless `alias` is a zkApp's. */
export function readAppConfig(
  alias: string,
  configPath = findConfig(),
): Promise<AppConfig | undefined> {
  const name = alias.toLowerCase();
  return readAliases(configPath, (aliases) =>
    isApp(name, aliases) ? toAppConfig(name, resolve(configPath), aliases) : undefined,
  );
}

/** The zkApps of a network. An incomplete alias may be another tool's, so it is passed over. */
export function readAppsOn(network: string, configPath = findConfig()): Promise<AppConfig[]> {
  return readAliases(configPath, (aliases) =>
    Object.keys(aliases)
      .filter((alias) => isApp(alias, aliases) && networkOf(alias, aliases) === network)
      .flatMap((alias) => {
        try {
          return toAppConfig(alias, resolve(configPath), aliases);
        } catch (error) {
          if (error instanceof InputError) return [];
          throw error;
        }
      }),
  );
}

/** Every contract of a network, since a command on one may read another. */
export function readWhereabouts({ name, configPath }: ChainConfig): Promise<Whereabouts[]> {
  return readAliases(configPath, (aliases) =>
    Object.entries(aliases).flatMap(([alias, entry]) => {
      const { data } = whereaboutsSchema.safeParse(entry);
      if (data === undefined || networkOf(alias, aliases) !== name) return [];
      return { ...data, alias, keyPath: resolve(dirname(configPath), data.keyPath) };
    }),
  );
}

/** The chain behind any alias, or behind the name of a network that may have only zkApps. */
export async function readChainConfig(alias: string): Promise<NetworkConfig | AppConfig> {
  return (
    (await readAppConfig(alias)) ??
    readNetworkConfig(alias).catch(async (error: InputError) => {
      const [app] = error.code === 'ALIAS_UNKNOWN' ? await readAppsOn(alias.toLowerCase()) : [];
      if (app === undefined) throw error;
      return app;
    })
  );
}

export function contractsOf(config: NetworkConfig | AppConfig): ContractAlias[] {
  if ('app' in config) return [config.app];
  return config.verifier ? [config.registry, config.verifier] : [config.registry];
}

export function aliasOf(config: NetworkConfig, role: Role): ContractAlias {
  const found = config[role];
  if (found !== undefined) return found;
  const message = `no deploy alias ${config.name}-${role}; for a zkApp, name its own alias`;
  throw new InputError('ALIAS_UNKNOWN', message);
}

/** An amount of MINA as people write it, in nanomina. */
export function parseFee(amount: string | number, name: string): bigint {
  const [, whole, fraction = ''] = /^(\d{1,9})(?:\.(\d{1,9}))?$/.exec(`${amount}`.trim()) ?? [];
  const fee = whole === undefined ? 0n : BigInt(whole + fraction.padEnd(9, '0'));
  if (fee > 0n) return fee;
  throw new InputError('VALUE_INVALID', `${name} must be a positive amount of MINA such as 0.1`);
}

function readAliases<T>(configPath: string, read: (aliases: Aliases) => T): Promise<T> {
  return readJsonFile(configPath, (json) => {
    if (isRecord(json)) assertVersion('configuration', json.version, 1);
    return read(parseWith(configSchema, json, 'configuration').deployAliases);
  });
}

function toNetworkConfig(name: string, configPath: string, aliases: Aliases): NetworkConfig {
  const [registry, verifier] = [`${name}-registry`, `${name}-verifier`].map((alias) => {
    const entry = own(aliases, alias);
    return entry === undefined
      ? undefined
      : { alias, ...parseWith(aliasSchema, entry, `alias ${alias}`) };
  });
  if (registry === undefined) {
    const known = excerpt(Object.keys(aliases).join(', ') || 'none', 200);
    const message = `no deploy alias ${excerpt(`${name}-registry`)}; it has ${known}`;
    throw new InputError('ALIAS_UNKNOWN', message);
  }
  for (const key of ['url', 'archiveUrl', 'networkId'] as const) {
    if (verifier === undefined || registry[key] === verifier[key]) continue;
    const message = `${registry.alias} and ${verifier.alias} must have the same ${key}`;
    throw new InputError('FORMAT_INVALID', message);
  }
  const { url, archiveUrl, networkId } = registry;
  return {
    ...{ name, configPath, url, archiveUrl, networkId },
    registry: toAlias(registry, configPath),
    verifier: verifier && toAlias(verifier, configPath),
  };
}

function toAppConfig(alias: string, configPath: string, aliases: Aliases): AppConfig {
  const name = networkOf(alias, aliases);
  // `zk config` writes no archive.
  const { archiveUrl: shared } = (own(aliases, `${name}-registry`) ?? {}) as Partial<ChainConfig>;
  const given = { archiveUrl: shared, ...(aliases[alias] as object) };
  const entry = parseWith(appSchema, given, `alias ${alias}`);
  const { url, archiveUrl, networkId, smartContract } = entry;
  return {
    ...{ name, configPath, url, archiveUrl, networkId, smartContract },
    app: toAlias({ alias, ...entry }, configPath),
    module: entry.module && resolve(dirname(configPath), entry.module),
  };
}

function isApp(alias: string, aliases: Aliases): boolean {
  const isNetwork = ROLE_SUFFIX.test(alias) || Object.hasOwn(aliases, `${alias}-registry`);
  return Object.hasOwn(aliases, alias) && !isNetwork;
}

/** The longest start of the alias that has a registry, or else its first word. */
function networkOf(alias: string, aliases: Aliases): string {
  const words = alias.split('-');
  const starts = words.map((_, index) => words.slice(0, index + 1).join('-'));
  return starts.findLast((name) => Object.hasOwn(aliases, `${name}-registry`)) ?? words[0];
}

function toAlias(
  entry: z.output<typeof aliasSchema> & { alias: string },
  configPath: string,
): ContractAlias {
  return {
    alias: entry.alias,
    keyPath: resolve(dirname(configPath), entry.keyPath),
    feePayerKeyPath: resolve(dirname(configPath), entry.feepayerKeyPath),
    fee: parseFee(entry.fee, `the fee of ${entry.alias}`),
    address: entry.address,
    deployHeight: entry.deployHeight,
  };
}
