import { access } from 'node:fs/promises';
import { pathToFileURL } from 'node:url';
import { InputError, messageOf } from '../../errors.js';
import { fileError } from '../../io/files.js';
import { isRecord } from '../../io/json.js';
import { readKeyFile } from '../../io/key-file.js';
import { accountType, ethereumAccount, minaAccount, startIssuer } from '../../issuer/index.js';
import type { CredentialType, ServerOptions } from '../../issuer/index.js';
import { oneOf, wholeNumber } from '../flag-values.js';
import { chosenDatabase, type DatabaseFlags } from './database.js';

interface Flags extends DatabaseFlags {
  config?: string;
  port?: string;
  host?: string;
  key?: string;
  publicUrl?: string;
  redirectOrigin?: string[];
  corsOrigin?: string[];
  rateLimit?: string;
  trustProxy?: string[];
  logLevel?: string;
}

/** Runs until SIGINT or SIGTERM. A second signal ends it at once. */
export async function serve(flags: Flags): Promise<void> {
  const config = flags.config === undefined ? {} : await loadConfig(flags.config);
  const types = [...(config.types ?? [ethereumAccount(), minaAccount()]), ...accountTypes()];
  const level = oneOf(flags.logLevel, ['error', 'warn', 'info', 'silent'], '--log-level');
  const overrides: ServerOptions = {
    types,
    database: chosenDatabase(flags),
    port: wholeNumber(flags.port ?? (process.env.PORT || undefined), 'the port'),
    host: flags.host,
    issuerKey: flags.key === undefined ? undefined : await readKeyFile(flags.key),
    publicUrl: flags.publicUrl,
    redirectOrigins: flags.redirectOrigin,
    corsOrigins: flags.corsOrigin,
    requestsPerMinute: wholeNumber(flags.rateLimit, '--rate-limit'),
    trustProxy: flags.trustProxy,
    logger: level && { level },
  };
  const given = Object.entries(overrides).filter(([, value]) => value !== undefined);
  const issuer = await startIssuer({ ...config, ...Object.fromEntries(given) });
  const stopped = stopSignal();
  if (process.stderr.isTTY && !flags.json) {
    const endpoints = types.map(({ name }) => `  ${issuer.endpoint(name)}`);
    console.error([`Issuing as ${issuer.address} at`, ...endpoints].join('\n'));
  }
  await stopped;
  await issuer.close();
  // A configuration module may have opened connections of its own.
  setTimeout(() => process.exit(), 1_000).unref();
}

function stopSignal(): Promise<void> {
  return new Promise((resolve) => {
    const stop = (): void => {
      process.off('SIGINT', stop).off('SIGTERM', stop);
      resolve();
    };
    process.on('SIGINT', stop).on('SIGTERM', stop);
  });
}

async function loadConfig(path: string): Promise<ServerOptions> {
  await access(path).catch((error) => {
    throw fileError('read', path, error);
  });
  const module = await import(pathToFileURL(path).href).catch((error) => {
    throw new InputError('CONFIG_INVALID', `${path}: ${messageOf(error)}`, { cause: error });
  });
  const config: unknown = module.default;
  if (isRecord(config) && Array.isArray(config.types ?? [])) return config;
  throw new InputError('CONFIG_INVALID', `${path}: expected export default { types: [...] }`);
}

function accountTypes(): CredentialType[] {
  return (['github', 'discord', 'twitter'] as const).flatMap((provider) => {
    const prefix = `ATTESTA_${provider.toUpperCase()}_`;
    const read = (name: string): string | undefined => process.env[prefix + name] || undefined;
    const [clientId, clientSecret] = [read('CLIENT_ID'), read('CLIENT_SECRET')];
    if (clientId === undefined && clientSecret === undefined) return [];
    if (clientId === undefined || clientSecret === undefined) {
      throw new InputError('CONFIG_INVALID', `set both ${prefix}CLIENT_ID and _CLIENT_SECRET`);
    }
    const unique = oneOf(read('UNIQUE'), ['true', 'false'], `${prefix}UNIQUE`) === 'true';
    const urls = {
      authorize: read('AUTHORIZE_URL'),
      token: read('TOKEN_URL'),
      user: read('USER_URL'),
    };
    return [accountType(provider, { clientId, clientSecret, unique, urls })];
  });
}
