import { InputError } from '../errors.js';
import type { CredentialType } from './credential-type.js';
import type { Identity } from './identity.js';
import type { Settings } from './options.js';
import type { Store } from './store/store.js';

/** What every step of the service works with. */
export interface Context {
  settings: Settings;
  store: Store;
  identity: Identity;
  /** The public URL of the routes, without a trailing slash. */
  url(): string;
  /** Tells the operator about a credential of this type. */
  warn(type: string, warning: string): void;
}

export function typeNamed({ settings }: Context, name: string): CredentialType {
  const type = settings.types.find((candidate) => candidate.name === name);
  if (type !== undefined) return type;
  const names = settings.types.map((candidate) => candidate.name).join(', ');
  throw new InputError('TYPE_UNKNOWN', `this issuer has no such credential type; it has ${names}`);
}

/** With the trailing slash that `@zcredjs/core` 0.0.2 needs. */
export function endpointOf(context: Context, typeName: string): string {
  return `${context.url()}/issuers/${typeName}/`;
}
