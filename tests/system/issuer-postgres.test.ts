import { readFileSync } from 'node:fs';
import { afterAll, beforeAll, describe, expect, test } from '@jest/globals';
import pg from 'pg';
import { HttpIssuer, Sybil } from '../../src/client/index.js';
import { accountType } from '../../src/issuer/index.js';
import { Store } from '../../src/issuer/store/store.js';
import { storeTests } from '../support/issuer-store.js';
import { ethereumWallet } from '../support/issuer-wallets.js';
import {
  post,
  signedChallenge,
  spawnIssuer,
  startTestIssuer,
  withCode,
} from '../support/issuer.js';
import { callbackOf, startOAuthProvider } from '../support/oauth-provider.js';
import { startPostgres, type Postgres } from '../support/postgres.js';

const wallet = ethereumWallet(1);
const PATH = '/issuers/ethereum-account/';

let postgres: Postgres;
beforeAll(async () => void (postgres = await startPostgres()));
afterAll(() => postgres.stop());

async function runSql(url: string, sql: string): Promise<void> {
  const client = new pg.Client(url);
  await client.connect();
  await client.query(sql).finally(() => client.end());
}

describe('the store on PostgreSQL', () => storeTests(() => postgres.createDatabase()));

test('two replica processes share one key, issue once among 50 calls, and outlive each other', async () => {
  const env = { DATABASE_URL: await postgres.createDatabase() };
  const replicas = await Promise.all([spawnIssuer([], { env }), spawnIssuer([], { env })]);
  const [one, two] = replicas;
  try {
    expect([two.address, two.did]).toEqual([one.address, one.did]);
    const request = await signedChallenge(one.url + PATH, wallet);
    const calls = Array.from({ length: 50 }, (_, at) =>
      post(`${replicas[at % 2].url}${PATH}issue`, request),
    );
    const codes = (await Promise.all(calls)).map(({ body }) => body.code ?? 0);
    expect(codes.sort()).toEqual([0, ...Array(49).fill(14003)]);

    const next = await signedChallenge(one.url + PATH, wallet);
    await one.stop('SIGKILL');
    expect((await post(`${two.url}${PATH}issue`, next)).status).toBe(200);

    await runSql(
      env.DATABASE_URL,
      `select pg_terminate_backend(pid, 5000) from pg_stat_activity
       where datname = current_database() and pid <> pg_backend_pid()`,
    );
    await fetch(`${two.url}/health`);
    expect((await new HttpIssuer(two.url + PATH).browserIssue(wallet)).jws).toBeDefined();
    expect(await two.stop()).toBe(0);
  } finally {
    await Promise.all(replicas.map((replica) => replica.stop('SIGKILL')));
  }
});

test('any replica serves any step of a login', async () => {
  const provider = await startOAuthProvider();
  const database = await postgres.createDatabase();
  const types = [accountType('twitter', provider.settings('twitter'))];
  const one = await startTestIssuer({ types, database });
  const two = await startTestIssuer({ types, database, publicUrl: one.url });
  try {
    const [first, second] = [one, two].map(({ url }) =>
      new Sybil(one.pair, url).issuer('twitter-account'),
    );
    const challenge = await second.getChallenge({ subjectId: `ethereum:${wallet.address}` });
    const { sessionId, issueMessage: message } = challenge;
    expect((await fetch(await callbackOf(challenge.authUrl!))).url).toBe(
      `${one.url}/oauth/authorized`,
    );
    expect(await second.canIssue(sessionId)).toBe(true);
    const credential = await first.issue({
      sessionId,
      signature: await wallet.signFn({ message }),
    });
    expect(await new Sybil(one.pair, two.url).verify(credential)).toEqual({ isVerified: true });
  } finally {
    await Promise.all([one.close(), two.close(), provider.stop()]);
  }
});

test('a version 1 database opens with its keys and records', async () => {
  const database = await postgres.createDatabase();
  await runSql(database, readFileSync('tests/fixtures/v1/issuer.sql', 'utf8'));
  const expected = JSON.parse(readFileSync('tests/fixtures/v1/issuer.json', 'utf8'));
  const provider = await startOAuthProvider();
  const types = [accountType('github', { ...provider.settings('github'), unique: true })];
  const issuer = await startTestIssuer({ database, types });
  try {
    expect(issuer).toMatchObject({ address: expected.address, did: expected.did });
    const sybil = new Sybil({ apiKey: expected.apiKey }, issuer.url);
    expect(await sybil.verify(expected.credential)).toEqual({ isVerified: true });
    const { address, signFn } = ethereumWallet(2);
    await sybil.credential(
      'github-account',
      { subjectId: `celo:${address}`, signFn },
      { open: fetch },
    );
    expect(await sybil.verify(expected.credential)).toEqual({ isVerified: false });
  } finally {
    await Promise.all([issuer.close(), provider.stop()]);
  }
});

test('a failed connection is reported without the password', async () => {
  const url = `${await postgres.createDatabase()}_typo`.replace('attesta@', 'attesta:hunter2@');
  const message = expect.stringMatching(
    /^cannot connect to PostgreSQL: database "\w+" does not exist$/,
  );
  await expect(Store.open(url)).rejects.toEqual(withCode('DATABASE_UNREACHABLE', { message }));
});
