import { statSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { afterAll, expect, test } from '@jest/globals';
import { Sybil } from '../../src/client/index.js';
import { Credential } from '../../src/credential/credential.js';
import { serveLocalnet } from '../chain/project.js';
import { attesta, runNode, scratchDirectory } from '../support/cli.js';
import { minaWallet } from '../support/issuer-wallets.js';
import { post, signedChallenge, spawnIssuer } from '../support/issuer.js';
import { logIn, startOAuthProvider } from '../support/oauth-provider.js';

const cwd = scratchDirectory();
const wallet = minaWallet(31);
const PATH = '/issuers/mina-account/';

let server: Awaited<ReturnType<typeof spawnIssuer>>;
afterAll(() => server?.stop('SIGKILL'));

const run = (...args: string[]) => attesta(args, { cwd, env: { DATABASE_URL: '' } });
const json = async (...args: string[]) => JSON.parse((await run(...args, '--json')).stdout);

// These tests are one story, in one directory.

test('starts with no set-up, and loses nothing it acknowledged when it is killed', async () => {
  server = await spawnIssuer([], { cwd });
  const { address, did } = server;
  expect(statSync(join(cwd, '.attesta/issuer')).mode & 0o777).toBe(0o700);
  const native = () => signedChallenge(server.url + PATH, wallet, { format: 'attesta' });
  const pending = await native();
  const requests = await Promise.all(Array.from({ length: 12 }, native));
  const acknowledged: { id: string; request: object }[] = [];
  await Promise.allSettled(
    requests.map(async (request) => {
      const { body } = await post(`${server.url}${PATH}issue`, request);
      if (acknowledged.push({ id: body.id, request }) === 4) await server.stop('SIGKILL');
    }),
  );
  expect(server.output.join()).not.toMatch(/EK\w{50}/);

  server = await spawnIssuer([], { cwd });
  expect(server).toMatchObject({ address, did });
  const { credentials } = await json('issued', 'list', '--owner', wallet.address);
  expect(acknowledged.length).toBeGreaterThanOrEqual(4);
  for (const { id, request } of acknowledged) {
    expect(credentials).toContainEqual(expect.objectContaining({ id, status: 'active' }));
    expect((await post(`${server.url}${PATH}issue`, request)).body.code).toBe(14003);
  }
  expect((await post(`${server.url}${PATH}issue`, pending)).status).toBe(200);
});

test('commands work beside the running server, and a second server is refused', async () => {
  const second = run('serve', '--port', '0');
  const { id, apiKey } = await json('api-key', 'create', 'web');
  const sybil = new Sybil({ apiKey }, server.url);
  const proof = { subjectId: `mina:devnet:${wallet.address}`, signFn: wallet.signFn };
  const credential = await sybil.credential('mina-account', proof);

  const revoked = await run('issued', 'revoke', '--owner', wallet.address);
  expect(revoked.stdout).toMatch(/due +attesta[^]*until you run: attesta issued publish/);
  expect(await sybil.verify(credential)).toEqual({ isVerified: false });
  await run('api-key', 'revoke', id);
  await expect(sybil.credential('mina-account', proof)).rejects.toMatchObject({ status: 403 });
  expect(await second).toMatchObject({
    code: 2,
    stderr: expect.stringContaining('another process'),
  });
});

test('stops cleanly on SIGTERM, and commands then open the database themselves', async () => {
  expect(await server.stop()).toBe(0);
  expect(await run('api-key', 'list')).toMatchObject({
    code: 0,
    stdout: expect.stringMatching(/revoked +web/),
  });
  const unknown = await run('issued', 'revoke', '123');
  expect(unknown).toMatchObject({ code: 2, stderr: 'attesta: nothing was issued as 123\n' });
});

test('publishes the due revocations to the registry of a deploy alias, once', async () => {
  const due = async () => (await json('issued', 'list', '--status', 'due')).credentials;
  const ids = (await due()).map(({ id }: { id: string }) => id);
  const localnet = await serveLocalnet(cwd, ['--no-proofs']);
  try {
    await run('deploy', 'local');
    await run('register', 'local', '--issuer', server.address, '--type', 'mina-account');
    const { revoked, transactions } = await json('issued', 'publish', 'local');
    expect(revoked.sort()).toEqual(ids.sort());
    expect(transactions.length).toBeGreaterThan(0);
    expect(await due()).toEqual([]);
    expect(await json('issued', 'publish', 'local')).toMatchObject({ transactions: [] });
  } finally {
    await localnet.stop();
  }
});

test('serves the example, and a provider from the environment', async () => {
  const provider = await startOAuthProvider();
  const { clientId, clientSecret, urls } = provider.settings('discord');
  const env = {
    ATTESTA_DISCORD_CLIENT_ID: clientId,
    ATTESTA_DISCORD_CLIENT_SECRET: clientSecret,
    ATTESTA_DISCORD_AUTHORIZE_URL: urls.authorize,
    ATTESTA_DISCORD_TOKEN_URL: urls.token,
    ATTESTA_DISCORD_USER_URL: urls.user,
  };
  try {
    server = await spawnIssuer(['--config', resolve('examples/issuer/members.mjs')], { cwd, env });
    const join = () => runNode(['examples/issuer/join.mjs', server.url, 'example-code-1']);
    expect(Credential.recreate((await join()).stdout).claims).toMatchObject({ level: 'gold' });
    expect((await join()).stderr).toContain('MOVE_REFUSED');
    const { body } = await post(
      `${server.url}/issuers/discord-account/challenge`,
      wallet.challengeReq,
    );
    expect((await logIn(body.verifyURL)).status).toBe(302);
  } finally {
    await provider.stop();
  }
});

test('bad usage exits 2 and names the cause', async () => {
  writeFileSync(join(cwd, 'empty.mjs'), '');
  const cases = [
    [['serve', '--config', 'empty.mjs'], /empty\.mjs: expected export default/],
    [['issued', 'list', '--data', 'typo'], /no issuer database in typo/],
    [['issued', 'list', '--status', 'gone'], /--status must be one of/],
    [['issued', 'revoke'], /either credential ids, or --owner/],
  ] as const;
  for (const [args, message] of cases) {
    expect(await run(...args)).toMatchObject({ code: 2, stderr: expect.stringMatching(message) });
  }
});
