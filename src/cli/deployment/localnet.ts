import { existsSync } from 'node:fs';
import { isLoopback } from '../../chain/graphql.js';
import { toPublicKey } from '../../core/keys.js';
import { InputError } from '../../errors.js';
import type { FaultOptions } from '../../localnet/faults.js';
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
  realistic?: boolean;
  seed?: string;
  bootstrapping?: boolean;
  archiveLag?: string;
  rivalAtTip?: boolean;
  startHeight?: string;
  archiveTimeoutRows?: string;
  rateLimit?: string;
  junkEvents?: string;
  inclusionDelay?: string;
  networkId?: string;
  dropPercent?: string;
  serverErrorPercent?: string;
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
    ...faultOptions(flags),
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
  if (flags.realistic) lines.push("It has a real node's faults, so some requests fail on purpose.");
  if (config !== undefined && new URL(config.url).port !== new URL(url).port) {
    lines.push(`config.json names another port: put these two URLs in the ${config.name} aliases.`);
  }
  report(flags, { url, archiveUrl, proofs: flags.proofs, funded }, lines.join('\n'));
}

function faultOptions(flags: LocalnetFlags): FaultOptions {
  const { realistic, bootstrapping, rivalAtTip, networkId } = flags;
  const count = (text: string | undefined, flag: string, most = 1e9): number | undefined =>
    text === undefined ? undefined : parseCount(text, flag, 0, most);
  const share = (text: string | undefined, flag: string): number | undefined =>
    text === undefined ? undefined : parseCount(text, flag, 0, 100) / 100;
  return {
    ...{ realistic, bootstrapping, rivalAtTip, networkId },
    seed: count(flags.seed, '--seed'),
    archiveLag: count(flags.archiveLag, '--archive-lag'),
    startHeight: count(flags.startHeight, '--start-height'),
    archiveTimeoutRows: count(flags.archiveTimeoutRows, '--archive-timeout-rows'),
    rateLimit: count(flags.rateLimit, '--rate-limit'),
    junkEvents: count(flags.junkEvents, '--junk-events', 100),
    inclusionDelay: count(flags.inclusionDelay, '--inclusion-delay'),
    dropRate: share(flags.dropPercent, '--drop-percent'),
    serverErrorRate: share(flags.serverErrorPercent, '--server-error-percent'),
  };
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
