import { existsSync } from 'node:fs';
import { isLoopback } from '../../chain/graphql.js';
import { toPublicKey } from '../../core/keys.js';
import { InputError } from '../../errors.js';
import { startLocalnet } from '../../localnet/server.js';
import { report, type JsonFlag } from '../output.js';
import { parseCount } from '../flag-values.js';
import {
  contractsOf,
  findConfig,
  readAppsOn,
  readChainConfig,
  type AppConfig,
  type NetworkConfig,
} from './config.js';
import { readOrCreateKey } from './keys.js';

export interface LocalnetFlags extends JsonFlag {
  port?: string;
  proofs: boolean;
  fund?: string[];
  slotSeconds: string;
  archiveWindow: string;
}

const DEFAULT_PORT = 8080;

/** Returns once it listens. The server then keeps the process alive until it is stopped. */
export async function localnet(alias: string | undefined, flags: LocalnetFlags): Promise<void> {
  const config = await localConfig(alias);
  const configured = config === undefined ? DEFAULT_PORT : Number(new URL(config.url).port || 80);
  const options = {
    port: flags.port === undefined ? configured : parseCount(flags.port, '--port', 0, 65_535),
    proofsEnabled: flags.proofs,
    slotDuration: parseCount(flags.slotSeconds, '--slot-seconds', 1, 3_600) * 1000,
    archiveWindow: parseCount(flags.archiveWindow, '--archive-window'),
  };
  const accounts = (flags.fund ?? []).map((address) => toPublicKey(address, '--fund'));
  const configs = config ? [config, ...(await readAppsOn(config.name))] : [];
  const aliases = configs.filter(({ url }) => isLoopback(url)).flatMap(contractsOf);
  for (const path of new Set(aliases.map(({ feePayerKeyPath }) => feePayerKeyPath))) {
    accounts.push((await readOrCreateKey(path)).toPublicKey());
  }

  const { url, archiveUrl, node } = await startLocalnet(options);
  for (const account of accounts) node.fund(account);
  const funded = [...new Set(accounts.map((account) => account.toBase58()))];
  const lines = [
    `Daemon   ${url}`,
    `Archive  ${archiveUrl}`,
    ...funded.map((address) => `Funded   ${address}`),
    `Proofs are ${flags.proofs ? 'checked' : 'NOT checked'}. The chain lasts until you press Ctrl-C.`,
  ];
  if (config !== undefined && new URL(config.url).port !== new URL(url).port) {
    lines.push(`config.json names another port: put these two URLs in the ${config.name} aliases.`);
  }
  report(flags, { url, archiveUrl, proofs: flags.proofs, funded }, lines.join('\n'));
}

async function localConfig(
  alias: string | undefined,
): Promise<NetworkConfig | AppConfig | undefined> {
  if (alias === undefined && !existsSync(findConfig())) return undefined;
  const config = await readChainConfig(alias ?? 'local').catch((error: InputError) => {
    if (alias === undefined && error.code === 'ALIAS_UNKNOWN') return undefined;
    throw error;
  });
  if (config === undefined || isLoopback(config.url)) return config;
  throw new InputError('ALIAS_NOT_LOCAL', `the url of ${config.name} is not on this machine`);
}
