import { afterAll, beforeAll, describe, expect, test } from '@jest/globals';
import { Field, PrivateKey } from 'o1js';
import { CredentialVerifier } from '../../contracts/index.js';
import { deployContracts } from '../../src/chain/index.js';
import { addressOf, issuer, otherIssuer, otherOwner, owner } from '../support/people.js';
import { credentialFor, deployOnLocalnet, refusal } from './support.js';

let chain: Awaited<ReturnType<typeof deployOnLocalnet>>;

beforeAll(async () => {
  chain = await deployOnLocalnet();
  await chain.client.register(chain.admin, addressOf(issuer), ['*']);
});
afterAll(() => chain.net.close());

describe('submitting', () => {
  test('a nullifier goes from unused to queued to settled, and its first message stays', async () => {
    const { client, policy, present } = chain;
    const first = await present(owner, 5);
    const lookUp = () => client.lookUp(policy, first.nullifier);
    expect(await lookUp()).toEqual({ status: 'unused' });
    await first.submit();
    await (await present(owner, 6)).submit();
    expect(await lookUp()).toEqual({ status: 'queued', message: 5n });
    expect(await client.settledEntries(policy)).toEqual([]);

    expect(await client.settle()).toMatchObject([{ counted: 1, skipped: 1 }]);
    expect(await client.settle()).toEqual([]);
    const found = await lookUp();
    if (found.status !== 'settled') throw new Error(`it is ${found.status}`);
    const verifier = new CredentialVerifier(client.verifierAddress);
    const rely = (message: number) =>
      client.send(() =>
        verifier.assertSettled(policy, Field(first.nullifier), Field(message), found.witness),
      );
    await rely(5);
    await expect(rely(6)).rejects.toMatchObject(refusal('CONTRACT_REFUSED', /another message/));
    const { verifier: status } = await client.status();
    expect(status.details).toMatchObject({ queued: 0, settled: 1, skipped: 1 });
  });

  test('a revocation stops a presentation made before it, and any new one', async () => {
    const credential = credentialFor(otherOwner);
    const earlier = await chain.present(otherOwner, 0, credential);
    await chain.client.revoke(issuer, [credential.id]);
    await expect(earlier.submit()).rejects.toMatchObject(refusal('REGISTRY_CHANGED'));
    await expect(chain.present(otherOwner, 0, credential)).rejects.toMatchObject(
      refusal('REVOKED'),
    );
  });

  test('a presentation whose window has passed costs no fee', async () => {
    const late = await chain.present(otherOwner);
    chain.net.node.skipSlots(40);
    await expect(late.submit()).rejects.toMatchObject(refusal('EXPIRED'));
  });
});

describe('the registry', () => {
  test('add, remove, add again, rotate and revoke are rebuilt from nothing', async () => {
    const { client, admin, newClient } = chain;
    const rotated = PrivateKey.fromBigInt(13n);
    await client.register(admin, addressOf(otherIssuer), ['A']);
    await client.remove(admin, addressOf(otherIssuer));
    await client.register(admin, addressOf(otherIssuer), ['A', 'B']);
    await client.rotate(admin, addressOf(otherIssuer), addressOf(rotated));
    const ids = Array.from({ length: 9 }, (_, index) => BigInt(index + 1));
    expect(await client.revoke(rotated, ids)).toHaveLength(1);
    expect(await client.revoke(rotated, ids)).toEqual([]);

    const { details } = (await newClient().status()).registry;
    expect(details?.issuers.map(({ address, typeHashes }) => [address, typeHashes.length])).toEqual(
      [
        [addressOf(issuer), 1],
        [addressOf(rotated), 2],
      ],
    );
    expect(details?.revocations).toBe(10);
  });

  test('changes from two clients at once both land', async () => {
    const other = chain.newClient({ feePayer: chain.users[0].key });
    await Promise.all([chain.client.revoke(issuer, [101n]), other.revoke(issuer, [102n])]);
    expect((await other.status()).registry.details?.revocations).toBe(12);
  });

  test('refuses the wrong key, an unknown issuer and bad ids before sending anything', async () => {
    const { client, admin, newClient } = chain;
    const { height } = await client.source.tip();
    const stranger = addressOf(owner);
    const unfunded = newClient({ feePayer: owner });
    const cases: [() => Promise<unknown>, string][] = [
      [() => client.register(owner, stranger, ['*']), 'NOT_ADMIN'],
      [() => client.acceptAdmin(owner), 'NOT_ADMIN'],
      [() => client.remove(admin, stranger), 'ISSUER_UNKNOWN'],
      [() => client.rotate(admin, addressOf(issuer), addressOf(issuer)), 'ISSUER_EXISTS'],
      [() => client.revoke(owner, [1n]), 'ISSUER_UNKNOWN'],
      [() => client.revoke(issuer, [200n, '-1']), 'FIELD_INVALID'],
      [() => client.register(admin, 'B62nonsense', ['*']), 'ADDRESS_INVALID'],
      [() => newClient().register(admin, stranger, ['*']), 'FEE_PAYER_MISSING'],
      [() => unfunded.register(admin, stranger, ['*']), 'FEE_PAYER_UNFUNDED'],
      [() => newClient({ registry: stranger }).registry(), 'NOT_DEPLOYED'],
      [() => newClient({ network: 'devnet' }).slotStart(), 'NETWORK_MISMATCH'],
    ];
    for (const [call, code] of cases) await expect(call()).rejects.toMatchObject(refusal(code));
    const blocks = chain.net.node.blocks().slice(height);
    expect(blocks.flatMap(({ commands }) => commands)).toEqual([]);
  });

  test('the admin role moves in two steps, to a key that has no account', async () => {
    const { client, admin } = chain;
    await client.offerAdmin(admin, addressOf(owner));
    expect((await client.status()).registry.details?.nextAdmin).toBe(addressOf(owner));
    await client.acceptAdmin(owner);
    await expect(client.offerAdmin(admin, null)).rejects.toMatchObject(refusal('NOT_ADMIN'));
    await client.remove(owner, addressOf(issuer));
  });
});

test('deploying again sends nothing', async () => {
  const nonce = () => chain.client.source.nextNonce(chain.options.feePayer.toPublicKey());
  const before = await nonce();
  expect((await (await deployContracts(chain.options)).status()).healthy).toBe(true);
  expect(await nonce()).toBe(before);
});
