import { afterAll, beforeAll, expect, test } from '@jest/globals';
import { PrivateKey } from 'o1js';
import { loadIdentity } from '../../src/issuer/identity.js';
import type { NewRecord } from '../../src/issuer/store/issued.js';
import { migrate } from '../../src/issuer/store/migrations.js';
import { Store } from '../../src/issuer/store/store.js';
import { randomToken } from '../../src/issuer/store/tokens.js';
import { withCode } from './issuer.js';

const NOW = Date.parse('2030-01-01');
const request: any = { type: 'member', message: 'nul \0 and half a pair \ud800' };

/** What the store must do on every database. `location` gives an empty one. */
export function storeTests(location: () => Promise<string>): void {
  let store: Store;
  beforeAll(async () => void (store = await Store.open(await location())));
  afterAll(() => store.close());

  async function newSession(checkId?: string) {
    const sessionId = randomToken();
    await store.sessions.create({ sessionId, checkId }, request, NOW + 600_000);
    return { sessionId, ...(await store.sessions.find(sessionId, NOW)) };
  }

  async function issue(owner: string, more: Partial<NewRecord> = {}, now = NOW) {
    const record = {
      id: randomToken(),
      format: 'attesta' as const,
      type: 'member',
      owner,
      ...more,
    };
    await store.complete(await newSession(), record, now);
    return record.id;
  }

  const successes = async (count: number, work: (index: number) => Promise<unknown>) =>
    (await Promise.allSettled(Array.from({ length: count }, (_, at) => work(at)))).filter(
      ({ status }) => status === 'fulfilled',
    ).length;
  const statuses = async (owner: string) =>
    (await store.issued.list({ owner })).map(({ status }) => status).sort();
  const dump = async (table: string) =>
    JSON.stringify(await store.database.query(`select * from ${table}`));

  test('a session keeps any text, expires on time, and is swept', async () => {
    const session = await newSession();
    expect(session.request).toEqual(request);
    expect(await dump('sessions')).not.toContain(session.sessionId);
    await store.sweep(NOW + 599_999);
    await store.sessions.find(session.sessionId, NOW + 599_999);
    await expect(store.sessions.find(session.sessionId, NOW + 600_000)).rejects.toEqual(
      withCode('SESSION_UNKNOWN'),
    );
    await store.sweep(NOW + 600_000);
    expect(await dump('sessions')).toBe('[]');
  });

  test("one caller gets a claim, and a dead replica's claim runs out", async () => {
    const session = await newSession();
    expect(await successes(20, () => store.sessions.claim(session, NOW))).toBe(1);
    expect(await successes(20, () => store.sessions.claim(session, NOW + 60_000))).toBe(1);
    await store.sessions.release(session);
    expect(await successes(1, () => store.sessions.claim(session, NOW))).toBe(1);
  });

  test('a check ends once', async () => {
    const session = await newSession('check');
    expect(session.outcome).toBeUndefined();
    expect(await successes(5, (id) => store.sessions.endCheck(session, { evidence: { id } }))).toBe(
      1,
    );
    await expect(store.sessions.claim(session, NOW)).rejects.toEqual(withCode('SESSION_UNKNOWN'));
  });

  test('a session completes once, even without a claim', async () => {
    const session = await newSession();
    const record = { format: 'w3c', type: 'member', owner: 'once' } as const;
    const complete = (at: number) => store.complete(session, { ...record, id: `once-${at}` }, NOW);
    expect(await successes(20, complete)).toBe(1);
    expect(await statuses('once')).toEqual(['active']);
  });

  test('a reissue to the same key revokes nothing; a move revokes all on the old key', async () => {
    const unique = { hash: 'moves', moveAfterMs: 0 };
    await issue('0xAB', { unique });
    await issue('0xab', { unique, format: 'zcred' });
    await issue('0xab', { unique, type: 'other' });
    expect(await statuses('0xaB')).toEqual(['active', 'active', 'active']);
    await issue('next', { unique }, NOW - 5);
    expect(await statuses('0xab')).toEqual(['active', 'due', 'revoked']);
    expect(await statuses('next')).toEqual(['active']);
  });

  test('of 20 keys that race for one value, one ends up holding it', async () => {
    for (const [type, moveAfterMs, issued] of [
      ['movable', 0, 20],
      ['fixed', Infinity, 1],
    ] as const) {
      const unique = { hash: 'race', moveAfterMs };
      expect(await successes(20, (at) => issue(`key-${at}`, { type, unique }))).toBe(issued);
      expect(await store.issued.list({ type, status: 'active' })).toHaveLength(1);
    }
  });

  test('a move waits from when the key first held the value', async () => {
    const unique = { hash: 'waits', moveAfterMs: 1000 };
    await issue('holder', { unique });
    await issue('holder', { unique }, NOW + 900);
    await expect(issue('heir', { unique }, NOW + 999)).rejects.toEqual(withCode('MOVE_REFUSED'));
    expect(await statuses('heir')).toEqual([]);
    await issue('heir', { unique }, NOW + 1000);
    expect(await statuses('holder')).toEqual(['due', 'due']);
  });

  test('revoking is all or nothing, and a native credential is due until published', async () => {
    const id = await issue('revoked');
    await expect(store.issued.revoke([id, 'typo'])).rejects.toEqual(withCode('ID_UNKNOWN'));
    expect(await store.issued.isRevoked(id)).toBe(false);
    expect(await store.issued.revoke([id])).toMatchObject([{ status: 'due', reason: 'operator' }]);
    await store.issued.markPublished([id]);
    expect(await statuses('revoked')).toEqual(['revoked']);
    expect(await store.issued.revokedNativeIds()).toContain(id);
  });

  test('keys are stored hashed, and revoked as a pair', async () => {
    const { id, apiKey, secretKey } = await store.keys.create('web');
    const callers = () => Promise.all([apiKey, secretKey].map((key) => store.keys.callerOf(key)));
    expect(await callers()).toEqual(['api-key', 'secret-key']);
    expect(await dump('api_keys')).not.toMatch(
      new RegExp(`${apiKey.slice(3)}|${secretKey.slice(3)}`),
    );
    await store.keys.revoke(id);
    expect(await callers()).toEqual([undefined, undefined]);
    expect(await store.keys.list()).toMatchObject([{ id, revokedAt: expect.any(String) }]);
    await expect(store.keys.revoke('typo')).rejects.toEqual(withCode('ID_UNKNOWN'));
  });

  test('racing first starts agree on one identity, and refuse another key', async () => {
    const identities = await Promise.all([1, 2, 3].map(() => loadIdentity(store)));
    expect(new Set(identities.map(({ mina, jws }) => mina.address + jws.did)).size).toBe(1);
    await expect(loadIdentity(store, PrivateKey.random())).rejects.toEqual(
      withCode('KEY_MISMATCH'),
    );
  });

  test('a key that is given is never stored, and is needed from then on', async () => {
    await store.database.query('delete from service_secrets');
    const key = PrivateKey.random();
    const { jws } = await loadIdentity(store, key);
    expect(await dump('service_secrets')).not.toContain(key.toBase58());
    expect((await loadIdentity(store, key.toBase58())).jws.did).toBe(jws.did);
    await expect(loadIdentity(store)).rejects.toThrow(key.toPublicKey().toBase58());
  });

  test('migrating again changes nothing, and a newer database is refused', async () => {
    const before = await dump('issued');
    await migrate(store.database);
    expect(await dump('issued')).toBe(before);
    await store.database.query('insert into issuer_migrations values (99)');
    await expect(migrate(store.database)).rejects.toEqual(withCode('VERSION_UNSUPPORTED'));
  });
}
