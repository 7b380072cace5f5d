import { existsSync } from 'node:fs';
import { dirname, join, relative } from 'node:path';
import type { PrivateKey, PublicKey } from 'o1js';
import { ChainClient } from '../../chain/client.js';
import type { ClientOptions } from '../../chain/reader.js';
import { fileSnapshots } from '../../chain/file-snapshots.js';
import { graphqlSource } from '../../chain/graphql-source.js';
import { toPublicKey } from '../../core/keys.js';
import { InputError } from '../../errors.js';
import { readKeyFile } from '../../io/key-file.js';
import { printable } from '../../io/text.js';
import type { RegistryView } from '../../presentation/request/registry-view.js';
import { withProgress, type JsonFlag } from '../output.js';
import {
  aliasOf,
  parseFee,
  readNetworkConfig,
  readWhereabouts,
  type ChainConfig,
  type ContractAlias,
  type NetworkConfig,
  type Role,
  type Whereabouts,
} from './config.js';

export interface PayFlags extends JsonFlag {
  feePayer?: string;
  fee?: string;
}

/** What `request`, `prove` and `verify` need from a chain. */
export interface Network {
  name: string;
  registryAddress: string;
  registry(): Promise<RegistryView>;
  slotStart(): Promise<number>;
}

/** Reads only `config.json`. The chain is first contacted by `registry` or `slotStart`. */
export async function openNetwork(alias: string): Promise<Network> {
  const config = await readNetworkConfig(alias);
  const { registry } = await addressesOf(config);
  let reader: Promise<ChainClient> | undefined;
  const connect = (): Promise<ChainClient> => (reader ??= openReader(config));
  return {
    name: config.name,
    registryAddress: registry.toBase58(),
    registry: async () => (await connect()).registry(),
    slotStart: async () => {
      aliasOf(config, 'verifier');
      return (await connect()).slotStart();
    },
  };
}

/** A client that needs no key. */
export async function openReader(config: NetworkConfig): Promise<ChainClient> {
  return new ChainClient({ ...(await addressesOf(config)), ...(await connection(config)) });
}

/** A client that pays with the fee payer and the fee of the contract that it is going to call. */
export async function openClient(
  alias: string,
  role: Role,
  flags: PayFlags,
): Promise<{ client: ChainClient; config: NetworkConfig }> {
  const config = await readNetworkConfig(alias);
  const addresses = await addressesOf(config);
  const payer = await payment(aliasOf(config, role), flags);
  const client = new ChainClient({ ...addresses, ...payer, ...(await connection(config)) });
  return { client, config };
}

export async function connection(
  config: ChainConfig,
): Promise<Omit<ClientOptions, 'registry' | 'verifier'>> {
  return {
    source: await graphqlSource(config),
    network: config.name,
    snapshots: fileSnapshots(join(dirname(config.configPath), '.attesta', config.name), warn),
    deployHeights: await deployHeightsOn(config),
    progress: withProgress,
  };
}

async function deployHeightsOn(config: ChainConfig): Promise<Record<string, number>> {
  const heights: Record<string, number> = {};
  for (const contract of await readWhereabouts(config)) {
    if (contract.deployHeight === undefined) continue;
    // A fault in one alias must not stop the commands of another.
    const address = await addressOf(contract).catch(() => undefined);
    if (address) heights[address.toBase58()] = contract.deployHeight;
  }
  return heights;
}

export async function payment(
  alias: ContractAlias,
  flags: PayFlags,
): Promise<{ feePayer: PrivateKey; fee: bigint }> {
  return {
    fee: flags.fee === undefined ? alias.fee : parseFee(flags.fee, '--fee'),
    feePayer: await readKeyFile(flags.feePayer ?? alias.feePayerKeyPath),
  };
}

export function warn(message: string): void {
  console.error(`attesta: ${message.split('\n').map(printable).join('\n')}`);
}

export async function addressOf({ alias, keyPath, address }: Whereabouts): Promise<PublicKey> {
  const written = address === undefined ? undefined : toPublicKey(address, `${alias}'s address`);
  const held = existsSync(keyPath) ? (await readKeyFile(keyPath)).toPublicKey() : undefined;
  const file = relative('.', keyPath);
  if (written && held && written.toBase58() !== held.toBase58()) {
    const message = `${file} is not the key of ${alias}'s address in config.json; remove the wrong one`;
    throw new InputError('ALIAS_CONFLICT', message);
  }
  const found = written ?? held;
  if (found !== undefined) return found;
  const command = /-(?:registry|verifier)$/.test(alias) ? 'deploy' : 'app deploy';
  const message = `${alias} has no "address" in config.json and no ${file}; run \`attesta ${command} ${alias}\`, or add the address`;
  throw new InputError('NOT_DEPLOYED', message);
}

async function addressesOf(
  config: NetworkConfig,
): Promise<{ registry: PublicKey; verifier?: PublicKey }> {
  return {
    registry: await addressOf(config.registry),
    verifier: config.verifier && (await addressOf(config.verifier)),
  };
}
