import { z } from 'zod';
import type { PrivateKeyLike } from '../core/keys.js';
import { InputError } from '../errors.js';
import { parseWith } from '../io/versioned.js';
import { ethereumAccount, minaAccount } from './builtin-types.js';
import { credentialTypeSchema, type CredentialType } from './credential-type.js';
import { httpUrl } from './oauth.js';
import { DEFAULT_DATABASE } from './store/store.js';

export interface IssuerOptions {
  /** Default: `ethereum-account` and `mina-account`. */
  types?: CredentialType[];
  /** A `postgres://` URL, a directory for PGlite, or `:memory:`. Default `.attesta/issuer`. */
  database?: string;
  /** The Mina key that signs. Default: one made at the first start and kept in the database. */
  issuerKey?: PrivateKeyLike;
  /** Where users reach the routes, with any prefix. Default: the address that is listened on. */
  publicUrl?: string;
  /** The origins that a login may redirect to, beside the service's own. */
  redirectOrigins?: string[];
  /** The origins whose pages may call the service. Default `['*']`: it uses no cookies. */
  corsOrigins?: string[];
  /** Default 600. */
  challengeSeconds?: number;
  /** For each client address, on each replica. Default 600. */
  requestsPerMinute?: number;
  /** Default 131,072. */
  maxBodyBytes?: number;
  /** The clock, for tests. */
  now?: () => number;
}

export type Settings = Required<Omit<IssuerOptions, 'issuerKey' | 'publicUrl'>> & IssuerOptions;

const origin = httpUrl
  .refine((url) => URL.canParse(url) && new URL(url).href === `${new URL(url).origin}/`, {
    error: 'expected an origin, such as https://app.example',
  })
  .transform((url) => new URL(url).origin);

const schema = z.strictObject({
  types: z.array(credentialTypeSchema).min(1).optional(),
  database: z.string().default(DEFAULT_DATABASE),
  issuerKey: z.custom<PrivateKeyLike>().optional(),
  publicUrl: httpUrl
    .regex(/^[^?#@]*$/, 'expected no query, fragment or password')
    .transform((url) => url.replace(/\/+$/, ''))
    .optional(),
  redirectOrigins: z.array(origin).default([]),
  corsOrigins: z.array(z.union([z.literal('*'), origin])).default(['*']),
  challengeSeconds: z.number().positive().max(604_800).default(600),
  requestsPerMinute: z.int().positive().default(600),
  maxBodyBytes: z.int().positive().default(131_072),
  now: z.custom<() => number>((value) => typeof value === 'function').optional(),
});

export function settingsOf(options: IssuerOptions): Settings {
  const parsed = parseWith(schema, options, 'issuer options');
  const types = options.types ?? [ethereumAccount(), minaAccount()];
  const twice = types.find((type, at) => types.findIndex(({ name }) => name === type.name) < at);
  if (twice !== undefined) {
    throw new InputError('CONFIG_INVALID', `two credential types are named ${twice.name}`);
  }
  return { ...parsed, types, now: parsed.now ?? Date.now };
}
