import { afterAll, afterEach, beforeAll, describe, expect, test } from '@jest/globals';
import {
  EthProofProvider,
  HttpIssuer,
  SolanaProofProvider,
  Sybil,
} from '../../src/client/index.js';
import { Credential } from '../../src/credential/credential.js';
import { jwsSigner } from '../../src/formats/jws.js';
import { checkW3c, signW3c } from '../../src/formats/w3c/index.js';
import { accountType, defineType, ethereumAccount } from '../../src/issuer/index.js';
import * as wallets from '../support/issuer-wallets.js';
import { post, startTestIssuer, withCode, type TestIssuer } from '../support/issuer.js';
import * as oauth from '../support/oauth-provider.js';

const eth = wallets.ethereumWallet(1);
const proof = { subjectId: `ethereum:${eth.address}`, signFn: eth.signFn };
const login = { open: oauth.logIn, pollMs: 10 };
const SOLANA = 'solana:4sGjMW1sUnHzSxGspuhpqLDx6wiyjNtZ';
const BITCOIN = 'bip122:000000000019d6689c085ae165831e93';

let provider: oauth.OAuthProvider;
let issuer: TestIssuer;
let sybil: Sybil;

beforeAll(async () => {
  provider = await oauth.startOAuthProvider();
  const types = [
    accountType('github', { ...provider.settings('github'), unique: true }),
    accountType('discord', provider.settings('discord')),
    accountType('twitter', provider.settings('twitter')),
    ethereumAccount(),
    defineType({ name: 'any-key', attributes: () => ({}) }),
    defineType({
      name: 'impatient',
      login: { provider: 'github', ...provider.settings('github'), timeoutMs: 200 },
      attributes: () => ({}),
    }),
  ];
  issuer = await startTestIssuer({ types, redirectOrigins: ['https://app.example'] });
  sybil = new Sybil({ apiKey: issuer.pair.apiKey }, `${issuer.url}/ignored`);
});
afterEach(() => {
  provider.fault = undefined;
  issuer.clock.ahead = 0;
});
afterAll(() => Promise.all([issuer.close(), provider.stop()]));

describe('account credentials', () => {
  const username = 'octo-example';
  test.each([
    [
      'github',
      'GitHubAccount',
      { id: 583231, username, userPage: `https://github.com/${username}` },
    ],
    ['discord', 'DiscordAccount', { id: '583231', username, discriminator: '0' }],
    ['twitter', 'TwitterAccount', { id: '583231', username }],
    ['ethereum', 'EthereumAccount', { address: eth.address, chainId: 'eip155:1' }],
  ])('%s', async (name, type, account) => {
    const credential = await sybil.credential(`${name}-account`, proof, login);
    const id = `did:pkh:eip155:1:${eth.address}`;
    expect(credential.type).toEqual(['VerifiableCredential', type]);
    expect(credential.credentialSubject).toEqual({ id, [name]: account });
    expect(checkW3c(credential)).toMatchObject({ issuer: issuer.did, validUntil: undefined });
    expect(await sybil.verify(credential)).toEqual({ isVerified: true });
  });

  test('props, custom and expirationDate', async () => {
    const custom = { z: [2, 1], text: 'nul \0 <b>wörld</b>', long: 'x'.repeat(50_000) };
    const expirationDate = new Date(Date.now() + 60_000);
    const options = { ...login, custom, expirationDate };
    const credential = await sybil.credential('twitter-account', proof, {
      ...options,
      props: ['id'],
    });
    expect(credential.credentialSubject.twitter).toEqual({ id: '583231' });
    expect(credential.credentialSubject.custom).toEqual(custom);
    expect(credential.expirationDate).toBe(expirationDate.toISOString());
    expect(await sybil.verify(credential)).toEqual({ isVerified: true });
    issuer.clock.ahead = 61_000;
    expect(await sybil.verify(credential)).toEqual({ isVerified: false });

    const none = await sybil.credential('ethereum-account', proof, { props: [] });
    expect(none.credentialSubject.ethereum).toEqual({});
  });

  test.each([
    [{ props: ['email'] }, /no prop email; it has address, chainId/],
    [{ custom: { a: 'x'.repeat(51_200) } }, /larger than 51200/],
    [{ expirationDate: new Date(0) }, /in the future/],
    [{ expirationDate: new Date(NaN) }, /invalid Date/],
  ])('bad options are named (%#)', async (options: any, message) => {
    await expect(sybil.credential('ethereum-account', proof, options)).rejects.toThrow(message);
  });

  test("verify says no to a changed credential and to another issuer's", async () => {
    const credential = await sybil.credential('ethereum-account', proof);
    const changed = { ...credential, issuanceDate: '2020-01-01T00:00:00.000Z' };
    const { credentialSubject, issuanceDate } = credential as any;
    const content = { type: 'EthereumAccount', credentialSubject, issuanceDate };
    const foreign = signW3c(content, jwsSigner(new Uint8Array(32)));
    expect(await sybil.verify(changed)).toEqual({ isVerified: false });
    expect(await sybil.verify(foreign)).toEqual({ isVerified: false });
    await expect(sybil.verify({})).rejects.toEqual(withCode('FORMAT_INVALID', { status: 400 }));
  });

  test('the routes want a key, of either kind', async () => {
    const url = `${issuer.url}/api/v1/vcs/git-hub-account/challenge`;
    const { apiKey, secretKey } = issuer.pair;
    const tokens = [undefined, 'ak_wrong', apiKey, secretKey];
    const replies = await Promise.all(tokens.map((token) => post(url, proof, token)));
    expect(replies.map(({ status }) => status)).toEqual([403, 403, 200, 200]);
    expect(Object.keys(replies[2].body)).toEqual(['sessionId', 'issueMessage', 'authUrl']);
  });

  test('moving a GitHub account to a new key revokes what the old key holds, on either flow', async () => {
    const [old, next] = [wallets.minaWallet(21), wallets.minaWallet(22)];
    const subject = { subjectId: `mina:devnet:${old.address}`, signFn: old.signFn };
    const w3c = await sybil.credential('github-account', subject, login);
    const native = await sybil
      .issuer('github-account')
      .issueNative(subject, { ...login, props: [] });
    expect(Credential.recreate(native).claims).toEqual({ github: {} });
    expect(await sybil.verify(w3c)).toEqual({ isVerified: true });

    const zcred = new HttpIssuer(issuer.endpoint('github-account'));
    const moved = await zcred.requestCredential({ wallet: next, ...login });
    expect(moved).toMatchObject({ owner: next.address, claims: { github: { id: 583231 } } });
    expect(await sybil.verify(w3c)).toEqual({ isVerified: false });
    expect(await issuer.issued.list({ status: 'due' })).toMatchObject([
      { id: native.id, reason: 'moved' },
    ]);
  });
});

describe('subjects', () => {
  test.each([
    ['ethereum', 'eip155:1', wallets.ethereumWallet],
    ['polygon', 'eip155:137', wallets.ethereumWallet],
    ['celo', 'eip155:42220', wallets.ethereumWallet],
    ['solana', SOLANA, wallets.solanaWallet],
    ['bitcoin', BITCOIN, wallets.bitcoinWallet],
    ['mina', 'mina:mainnet', (seed: number) => wallets.minaWallet(seed, 'mina:mainnet')],
  ])('%s under every alias, and only with its own key', async (name, chainId, walletOf) => {
    const { address, signFn } = walletOf(3);
    for (const prefix of [name, chainId, `did:pkh:${chainId}`]) {
      const subjectId = `${prefix}:${address}`;
      const { credentialSubject } = await sybil.credential('any-key', { subjectId, signFn });
      expect(credentialSubject.id).toBe(`did:pkh:${chainId}:${address}`);
    }
    const stolen = { subjectId: `${name}:${address}`, signFn: walletOf(4).signFn };
    await expect(sybil.credential('any-key', stolen)).rejects.toEqual(
      withCode('SIGNATURE_INVALID'),
    );
    const cut = { subjectId: `${name}:${address.slice(0, -3)}`, signFn };
    await expect(sybil.credential('any-key', cut)).rejects.toEqual(withCode('SUBJECT_INVALID'));
  });

  test.each(['uncompressed', 'p2sh', 'bech32'] as const)('a %s Bitcoin address', async (kind) => {
    const { address, signFn } = wallets.bitcoinWallet(5, kind);
    const subject = { subjectId: `bitcoin:${address}`, signFn };
    const credential = await sybil.credential('any-key', subject, {
      custom: { a: 'é'.repeat(99) },
    });
    expect(credential.credentialSubject.id).toBe(`did:pkh:${BITCOIN}:${address}`);
  });

  test('the proof providers sign with an Ethereum and a Solana wallet', async () => {
    const solana = await new SolanaProofProvider(wallets.solanaWallet(6)).proof();
    expect((await sybil.credential('any-key', solana)).credentialSubject.id).toContain(SOLANA);
    await expect(sybil.credential('ethereum-account', solana)).rejects.toThrow(/on ethereum/);
    const ethereum = await new EthProofProvider(eth).proof();
    const { credentialSubject } = await sybil.credential('ethereum-account', ethereum);
    expect(credentialSubject.ethereum.address).toBe(eth.address);
  });
});

describe('logins', () => {
  const start = (kind: string, more: object = {}) =>
    sybil.issuer(kind).getChallenge({ subjectId: proof.subjectId, ...more });

  test('use PKCE where it is offered, and a state that hides the session', async () => {
    for (const [name, method] of [
      ['github', 'S256'],
      ['twitter', 'S256'],
      ['discord', null],
    ]) {
      const { authUrl, sessionId } = await start(`${name}-account`);
      expect(new URL(authUrl!).searchParams.get('code_challenge_method')).toBe(method);
      expect(authUrl).not.toContain(sessionId);
    }
  });

  test('a callback works once, and ends on a page that closes itself', async () => {
    const { authUrl, sessionId } = await start('discord-account');
    expect(await sybil.issuer('discord-account').canIssue(sessionId)).toBe(false);
    const callback = await oauth.callbackOf(authUrl!);
    const replies = await Promise.all([fetch(callback), fetch(callback), fetch(callback)]);
    expect(replies.map(({ status }) => status).sort()).toEqual([200, 400, 400]);
    expect(await replies.find(({ ok }) => ok)!.text()).toContain('<script>window.close()</script>');
    expect(await sybil.issuer('discord-account').canIssue(sessionId)).toBe(true);
  });

  test("one login's code does not pass under another's state", async () => {
    const [mine, other] = [await start('github-account'), await start('github-account')];
    const callback = new URL(await oauth.callbackOf(mine.authUrl!));
    callback.searchParams.set('state', new URL(other.authUrl!).searchParams.get('state')!);
    expect(await (await fetch(callback)).text()).toContain(
      'refused the token request (invalid_grant)',
    );
  });

  test('a secret key cannot stand in for the provider', async () => {
    const checkId = new URL((await start('github-account')).authUrl!).searchParams.get('state');
    const report = { checkId, evidence: { id: 1 } };
    const { body } = await post(`${issuer.url}/checks`, report, issuer.pair.secretKey);
    expect(body.reason).toBe('SESSION_UNKNOWN');
  });

  test('redirects go only to allowed origins', async () => {
    const { authUrl } = await start('discord-account', {
      redirectUrl: 'https://app.example/é\n?a',
    });
    const { headers } = await oauth.logIn(authUrl!);
    expect(headers.get('location')).toBe('https://app.example/%C3%A9?a');
    const refused = [
      'https://app.example.other.example/',
      'https://app.example@other.example/',
      'http://app.example/',
      '//app.example',
      'blob:https://app.example/1',
      'javascript:alert(1)',
    ];
    for (const redirectUrl of refused) {
      await expect(start('discord-account', { redirectUrl })).rejects.toEqual(
        withCode('REDIRECT_REFUSED'),
      );
    }
  });

  test.each([
    ['authorize', 'deny', 'LOGIN_DENIED', /GitHub login was declined/],
    ['token', 'down', 'PROVIDER_FAILED', /refused the token request with status 503/],
    ['token', 'empty', 'PROVIDER_FAILED', /empty or unreadable token reply/],
    ['token', 'huge', 'PROVIDER_FAILED', /empty or unreadable token reply/],
    ['token', 'no-account', 'PROVIDER_FAILED', /no access token/],
    ['token', 'slow', 'PROVIDER_TIMEOUT', /did not answer the token request in time/],
    ['user', 'html', 'PROVIDER_FAILED', /empty or unreadable user reply/],
    ['user', 'no-account', 'PROVIDER_FAILED', /account without its id/],
    ['user', 'slow', 'PROVIDER_TIMEOUT', /did not answer/],
  ] as const)('%s: %s gives %s, on the page and to the client', async (at, kind, code, message) => {
    provider.fault = { at, kind };
    let page = '';
    const open = async (url: string) => (page = await (await oauth.logIn(url)).text());
    const type = kind === 'slow' ? 'impatient' : 'github-account';
    await expect(sybil.credential(type, proof, { open })).rejects.toEqual(
      withCode(code, { status: 400, message: expect.stringMatching(message) }),
    );
    expect(page).toMatch(message);
  });

  test('markup in a callback never reaches the page', async () => {
    const state = new URL((await start('github-account')).authUrl!).searchParams.get('state')!;
    const markup = '<img src=x onerror=alert(1)>';
    const query = new URLSearchParams({ state, error: markup, error_description: markup });
    const reply = await fetch(`${issuer.url}/api/v1/vcs/oauth2/callback?${query}`);
    expect(reply.headers.get('content-security-policy')).toContain("default-src 'none'");
    expect(await reply.text()).toContain('<p>GitHub sent no login code</p>');
    const long = await fetch(`${issuer.url}/api/v1/vcs/oauth2/callback?state=${'x'.repeat(600)}`);
    expect(await long.text()).toContain('&#60;=512');
  });

  test('the log is JSON, with no secret and nothing personal', async () => {
    const { sessionId, authUrl, issueMessage } = await start('twitter-account');
    await oauth.logIn(authUrl!);
    await sybil.issuer('twitter-account').canIssue(sessionId);
    const signature = await eth.signFn({ message: issueMessage });
    await sybil.issuer('twitter-account').issue({ sessionId, signature });
    await fetch(`${issuer.url}/missing/${sessionId}`);
    expect(issuer.logs.map((line) => JSON.parse(line))).toContainEqual(
      expect.objectContaining({ route: '/api/v1/vcs/:kind/can-issue', status: 200 }),
    );
    const { apiKey, secretKey } = issuer.pair;
    const hidden = [sessionId, signature, apiKey, secretKey, eth.address, ...provider.secrets];
    const log = issuer.logs.join('');
    expect(hidden.filter((text) => log.includes(text))).toEqual([]);
    expect(log).not.toMatch(/octo-example|-secret|remoteAddress|EK\w{50}/);
  });
});
