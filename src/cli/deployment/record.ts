/** What deploying writes into `config.json`. */
import { readJsonFile, writeJsonFile } from '../../io/files.js';
import { contractsOf, type AppConfig, type NetworkConfig } from './config.js';
import { addressOf } from './open.js';

type Changes = Map<string, { address?: string; deployHeight?: number }>;

/** Lets everyone who has `config.json` use the deployment. A localnet's does not outlive it. */
export async function recordAddresses(config: NetworkConfig | AppConfig): Promise<void> {
  const changes: Changes = new Map();
  for (const contract of contractsOf(config)) {
    if (contract.address !== undefined) continue;
    changes.set(contract.alias, { address: (await addressOf(contract)).toBase58() });
  }
  await record(config.configPath, changes);
}

/** The first block goes without saying, so a young chain leaves the file alone. */
export async function recordHeights(
  config: NetworkConfig | AppConfig,
  heights: Partial<Record<string, number>>,
): Promise<void> {
  const changes: Changes = new Map();
  for (const contract of contractsOf(config)) {
    const height = heights[(await addressOf(contract)).toBase58()];
    if (height === undefined || height === (contract.deployHeight ?? 1)) continue;
    changes.set(contract.alias, { deployHeight: height > 1 ? height : undefined });
  }
  await record(config.configPath, changes);
}

async function record(configPath: string, changes: Changes): Promise<void> {
  if (changes.size === 0) return;
  const json = await readJsonFile(
    configPath,
    (value) => value as unknown as { deployAliases: Record<string, object> },
  );
  for (const [alias, change] of changes) Object.assign(json.deployAliases[alias], change);
  await writeJsonFile(configPath, json);
}
