import { defineType, type CredentialType } from './credential-type.js';
import type { Login, Provider } from './oauth.js';

/** What an operator may set on a built-in type. */
export type TypeSettings = Pick<CredentialType, 'access' | 'validForDays' | 'subjects'>;

export interface AccountSettings extends Omit<Login, 'provider'>, TypeSettings {
  /** Ties each account to one owner key. Without it, one account gets credentials on many keys. */
  unique?: boolean | { moveAfterDays: number };
}

const ACCOUNTS: Record<Provider, { w3cType: string; names: string[] }> = {
  github: { w3cType: 'GitHubAccount', names: ['id', 'username', 'userPage'] },
  discord: { w3cType: 'DiscordAccount', names: ['id', 'username', 'discriminator'] },
  twitter: { w3cType: 'TwitterAccount', names: ['id', 'username'] },
};

/** `github-account`, `discord-account` or `twitter-account`: the account that logged in. */
export function accountType(provider: Provider, settings: AccountSettings): CredentialType {
  const { clientId, clientSecret, urls, timeoutMs, unique, ...rest } = settings;
  const { w3cType, names } = ACCOUNTS[provider] ?? {};
  return defineType({
    ...rest,
    name: `${provider}-account`,
    login: { provider, clientId, clientSecret, urls, timeoutMs },
    unique: unique ? { by: `${provider}.id`, ...(unique === true ? {} : unique) } : undefined,
    w3cType,
    props: { of: provider, names },
    attributes: ({ evidence }) => ({ [provider]: evidence }),
  });
}

/** `ethereum-account`: the subject holds the key of an Ethereum address. */
export function ethereumAccount(settings: TypeSettings = {}): CredentialType {
  return defineType({
    ...settings,
    name: 'ethereum-account',
    subjects: ['ethereum'],
    props: { of: 'ethereum', names: ['address', 'chainId'] },
    // SybilCenter reports mainnet for Polygon and Celo subjects too.
    attributes: ({ subject }) => ({ ethereum: { address: subject.address, chainId: 'eip155:1' } }),
  });
}

/** `mina-account`: the subject holds the key of a Mina address. */
export function minaAccount(settings: TypeSettings = {}): CredentialType {
  return defineType({
    ...settings,
    name: 'mina-account',
    subjects: ['mina'],
    props: { of: 'mina', names: ['address', 'chainId'] },
    attributes: ({ subject: { address, chainId } }) => ({ mina: { address, chainId } }),
  });
}

/** For demos only: signs whatever is proposed. Never serve it under a key that anyone trusts. */
export function demoType(): CredentialType {
  return defineType({
    name: 'demo-unchecked',
    description: 'Get a demo credential. Nobody checks its claims.',
    warning: "demo-unchecked signs any claims for anyone, so nobody should trust this issuer's key",
    validForDays: 30,
    attributes: ({ proposed }) => proposed,
  });
}
