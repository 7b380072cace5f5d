import { dirname, join } from 'node:path';
import type { PublicKey } from 'o1js';
import { zkAppAudienceOf } from '../../../contracts/policy/policy.js';
import { GatedClient } from '../../chain/gated/client.js';
import { GatedReader } from '../../chain/gated/reader.js';
import { InputError } from '../../errors.js';
import { excerpt } from '../../io/text.js';
import type { Presentation } from '../../presentation/presentation.js';
import type { RegistryView } from '../../presentation/request/registry-view.js';
import {
  readAppConfig,
  readChainConfig,
  readNetworkConfig,
  type AppConfig,
} from '../deployment/config.js';
import { readOrCreateKey } from '../deployment/keys.js';
import { addressOf, connection, payment, type PayFlags } from '../deployment/open.js';
import type { Request } from '../presentations/request-file.js';
import { loadClass, methodOf } from './contract-class.js';

/** What `request` needs to ask for a zkApp's method. */
export interface AppAsker {
  network: { name: string; registryAddress?: string };
  audience: { network: string; app: PublicKey; method: string; messageType: unknown };
}

export async function appNamed(alias: string): Promise<AppConfig> {
  const config = await readAppConfig(alias);
  if (config !== undefined) return config;
  const message = `${excerpt(alias)} is not a zkApp's alias in config.json; name one, such as local-grant`;
  throw new InputError('ALIAS_UNKNOWN', message);
}

export function appAdminKeyPath({ app }: AppConfig): string {
  return join(dirname(app.keyPath), `${app.alias}-admin.json`);
}

export async function openApp(
  alias: string,
  flags: PayFlags,
): Promise<{ client: GatedClient; config: AppConfig }> {
  const config = await appNamed(alias);
  const client = new GatedClient({
    address: await addressOf(config.app),
    contract: await loadClass(config),
    ...(await payment(config.app, flags)),
    ...(await connection(config)),
  });
  return { client, config };
}

/** Undefined unless `alias` is a zkApp's. The first request precedes the zkApp, so it creates the key. */
export async function appAsker(
  alias: string,
  flags: { method?: string; network?: string; trustsRegistry: boolean },
): Promise<AppAsker | undefined> {
  const config = await readAppConfig(alias);
  if (config === undefined) return undefined;
  const { name, app } = config;
  if (flags.network !== undefined && (await readChainConfig(flags.network)).name !== name) {
    throw new InputError('NETWORK_MISMATCH', `${app.alias} is on ${name}; leave out --network`);
  }
  const call = methodOf(await loadClass(config), flags.method);
  const registryAddress = flags.trustsRegistry ? await registryOn(name) : undefined;
  if (app.address === undefined) await readOrCreateKey(app.keyPath);
  return {
    network: { name, registryAddress },
    audience: { network: name, app: await addressOf(app), ...call },
  };
}

/** The `registry` and `at` for proving a zkApp's request, or for verifying `presentation`. */
export async function appContext(
  alias: string,
  request: Request,
  presentation?: Presentation,
): Promise<{ registry?: RegistryView; at: number }> {
  const { app: address } = zkAppAudienceOf(request);
  const reader = new GatedReader({ address, ...(await connection(await readChainConfig(alias))) });
  if (presentation === undefined) return reader.context(request);
  const state = await reader.state();
  await reader.acceptedPolicy(request, state);
  const live = await reader.liveRegistry(request);
  const root = presentation.statement.revocationsRoot.toBigInt();
  const views = reader.checkpoints(request, state, live).map(({ view }) => view);
  return { registry: views.find((view) => view.revocations.root === root) ?? live, at: state.now };
}

async function registryOn(network: string): Promise<string | undefined> {
  const config = await readNetworkConfig(network).catch((error: InputError) => {
    if (error.code !== 'ALIAS_UNKNOWN') throw error;
  });
  return config ? (await addressOf(config.registry)).toBase58() : undefined;
}
