/** The OAuth 2 authorization-code flow with GitHub, Discord and X. */
import { CodeChallengeMethod, OAuth2Client } from 'arctic';
import { z } from 'zod';
import { RefusedError } from '../errors.js';
import { isRecord } from '../io/json.js';
import type { JsonObject } from './session.js';

export type Provider = 'github' | 'discord' | 'twitter';

interface ProviderUrls {
  authorize: string;
  token: string;
  user: string;
}

export interface Login {
  provider: Provider;
  clientId: string;
  clientSecret: string;
  /** For GitHub Enterprise, a proxy or a test. */
  urls?: Partial<ProviderUrls>;
  /** For the token and user requests together. Default 10,000. */
  timeoutMs?: number;
}

/** What both halves of one login must agree on. */
export interface LoginAttempt {
  redirectUri: string;
  codeVerifier: string;
}

interface ProviderFacts {
  title: string;
  urls: ProviderUrls;
  scopes: string[];
  pkce: boolean;
  /** Makes the provider ask the user each time, so that opening a link is never enough. */
  prompt?: string;
  account: z.ZodType<JsonObject>;
}

const MAX_REPLY_BYTES = 1024 * 1024;
const text = z.string().min(1).max(1024);

const PROVIDERS: Record<Provider, ProviderFacts> = {
  github: {
    title: 'GitHub',
    urls: {
      authorize: 'https://github.com/login/oauth/authorize',
      token: 'https://github.com/login/oauth/access_token',
      user: 'https://api.github.com/user',
    },
    scopes: ['read:user'],
    pkce: true,
    prompt: 'select_account',
    account: z
      .object({ id: z.int().nonnegative(), login: text, html_url: text })
      .transform(({ id, login, html_url }) => ({ id, username: login, userPage: html_url })),
  },
  discord: {
    title: 'Discord',
    urls: {
      authorize: 'https://discord.com/oauth2/authorize',
      token: 'https://discord.com/api/oauth2/token',
      user: 'https://discord.com/api/v10/users/@me',
    },
    scopes: ['identify'],
    pkce: false,
    prompt: 'consent',
    account: z.object({ id: text, username: text, discriminator: text }),
  },
  twitter: {
    title: 'X',
    urls: {
      authorize: 'https://x.com/i/oauth2/authorize',
      token: 'https://api.x.com/2/oauth2/token',
      user: 'https://api.x.com/2/users/me',
    },
    scopes: ['tweet.read', 'users.read'],
    pkce: true,
    account: z
      .object({ data: z.object({ id: text, username: text }) })
      .transform(({ data }) => data),
  },
};

export const httpUrl = z.url({ protocol: /^https?$/, error: 'expected an http or https URL' });

export const loginSchema = z.strictObject({
  provider: z.enum(['github', 'discord', 'twitter']),
  clientId: text,
  clientSecret: text,
  urls: z.strictObject({ authorize: httpUrl, token: httpUrl, user: httpUrl }).partial().optional(),
  timeoutMs: z.int().positive().max(30_000).optional(),
});

export function authorizationUrl(login: Login, attempt: LoginAttempt, state: string): string {
  const { scopes, pkce, prompt } = PROVIDERS[login.provider];
  const client = new OAuth2Client(login.clientId, null, attempt.redirectUri);
  const endpoint = urlOf(login, 'authorize');
  const method = CodeChallengeMethod.S256;
  const url = pkce
    ? client.createAuthorizationURLWithPKCE(endpoint, state, method, attempt.codeVerifier, scopes)
    : client.createAuthorizationURL(endpoint, state, scopes);
  if (prompt !== undefined) url.searchParams.set('prompt', prompt);
  return url.href;
}

/**
 * Redeems the code of a callback and reads the account. The access token is dropped afterwards.
 * arctic's own token request can be neither timed out nor cancelled, so this one uses `fetch`.
 */
export async function fetchAccount(
  login: Login,
  attempt: LoginAttempt,
  callback: { code?: string; error?: string },
): Promise<JsonObject> {
  const { title, pkce, account } = PROVIDERS[login.provider];
  if (callback.error === 'access_denied') {
    throw new RefusedError('LOGIN_DENIED', `the ${title} login was declined`);
  }
  if (callback.error !== undefined || !callback.code) {
    throw failure(title, `sent no login code${errorName(callback.error)}`);
  }
  const signal = AbortSignal.timeout(login.timeoutMs ?? 10_000);
  const body = new URLSearchParams({
    grant_type: 'authorization_code',
    code: callback.code,
    redirect_uri: attempt.redirectUri,
    ...(pkce ? { code_verifier: attempt.codeVerifier } : {}),
  });
  const basic = Buffer.from(`${login.clientId}:${login.clientSecret}`).toString('base64');
  const grant = await call(login, 'token', `Basic ${basic}`, { method: 'POST', body, signal });
  if (typeof grant.access_token !== 'string') throw failure(title, 'sent no access token');
  const user = await call(login, 'user', `Bearer ${grant.access_token}`, { signal });
  const parsed = account.safeParse(user);
  if (!parsed.success) throw failure(title, 'sent an account without its id or name');
  return parsed.data;
}

async function call(
  login: Login,
  step: 'token' | 'user',
  authorization: string,
  init: RequestInit,
): Promise<Record<string, unknown>> {
  const { title } = PROVIDERS[login.provider];
  const headers = { authorization, accept: 'application/json', 'user-agent': 'attesta' };
  let response: Response;
  let reply: unknown;
  try {
    response = await fetch(urlOf(login, step), { ...init, headers, redirect: 'manual' });
    reply = await readJson(response);
  } catch {
    throw init.signal?.aborted
      ? new RefusedError('PROVIDER_TIMEOUT', `${title} did not answer the ${step} request in time`)
      : failure(title, 'could not be reached');
  }
  // GitHub reports a refused code with status 200.
  const error = isRecord(reply) ? reply.error : undefined;
  if (!response.ok || error !== undefined) {
    const status = response.ok ? '' : ` with status ${response.status}`;
    throw failure(title, `refused the ${step} request${status}${errorName(error)}`);
  }
  if (!isRecord(reply)) throw failure(title, `sent an empty or unreadable ${step} reply`);
  return reply;
}

async function readJson(response: Response): Promise<unknown> {
  const chunks: Uint8Array[] = [];
  let size = 0;
  for await (const chunk of (response.body ?? []) as Iterable<Uint8Array>) {
    size += chunk.length;
    if (size > MAX_REPLY_BYTES) return undefined;
    chunks.push(chunk);
  }
  try {
    return JSON.parse(Buffer.concat(chunks).toString());
  } catch {
    return undefined;
  }
}

function urlOf(login: Login, step: keyof ProviderUrls): string {
  return login.urls?.[step] ?? PROVIDERS[login.provider].urls[step];
}

/** Anyone can put text in a callback URL, so only a plain OAuth error name is repeated. */
function errorName(error: unknown): string {
  return typeof error === 'string' && /^[a-z_]{1,40}$/.test(error) ? ` (${error})` : '';
}

function failure(title: string, problem: string): RefusedError {
  return new RefusedError('PROVIDER_FAILED', `${title} ${problem}`);
}
