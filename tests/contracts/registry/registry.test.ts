import { beforeEach, describe, expect, test } from '@jest/globals';
import { AccountUpdate, Field, PrivateKey, PublicKey, Unconstrained } from 'o1js';
import { readLog, Revocation } from '../../../contracts/index.js';
import { sliceOf } from '../../../contracts/gadgets/map-slice.js';
import { Grant } from '../../../contracts/registry/log.js';
import { toFields } from '../../../src/core/hash.js';
import {
  issuerKey,
  revocationKey,
  toGrant,
} from '../../../src/presentation/request/registry-view.js';
import { viewOfIssuers } from '../../../src/presentation/request/registry-view.js';
import { newAddress, startChain, STATE_CHANGED, type Chain } from '../../support/chain.js';

const issuerSecret = PrivateKey.random();
const issuer = issuerSecret.toPublicKey();
const NOT_SIGNED = /Invalid signature on account_update/;
let chain: Chain;

beforeEach(async () => {
  chain = await startChain();
  await chain.register(issuer, ['Passport']);
});

const grantOf = (key: PublicKey) => chain.view().grants.get(issuerKey(key).toBigInt());
const isRevoked = (key: PublicKey, id: bigint) =>
  chain.view().revocations.get(revocationKey(key, Field(id)).toBigInt()) === 1n;
const order = (ids: bigint[], key = issuerSecret) => Revocation.sign(key, chain.registryKey, ids);
const revoke = (revocation: Revocation, view = chain.view()) =>
  chain.send(() => chain.registry.revoke(revocation, view));
const asAdmin = (body: () => Promise<void>) => chain.send(body, [chain.admin]);

describe('issuers', () => {
  test('events alone rebuild both maps through adding, removing, rotating and revoking', async () => {
    const { registry, view } = chain;
    const [other, successor] = [newAddress(), newAddress()];
    const steps = [
      () => registry.register(other, ['Degree', 'Badge'], view()),
      () => registry.remove(issuer, view()),
      () => registry.register(issuer, ['*'], view()),
      () => registry.revoke(order([5n, 6n]), view()),
      () => registry.rotate(other, successor, view()),
    ];
    for (const step of steps) {
      await asAdmin(step);
      expect(view().issuers.root).toBe(chain.registryState().issuerRoots[0]);
      expect(view().revocations.root).toBe(chain.registryState().revocationsRoot);
    }
    expect(grantOf(issuer)).toEqual(toGrant(['*']));
    expect(grantOf(other)).toBeUndefined();
    expect(grantOf(successor)).toEqual(toGrant(['Badge', 'Degree']));
    const log = readLog(chain.events(), chain.registryState().adminLog);
    expect(log.map(({ sequence }) => sequence)).toEqual([1, 2, 3, 4, 5, 6, 7]);
  });

  test('changes that make no sense are refused', async () => {
    const { registry, view } = chain;
    const stranger = newAddress();
    expect(() => registry.remove(stranger, view())).toThrow(/is not registered/);
    expect(() => registry.rotate(issuer, issuer, view())).toThrow(/already registered/);

    const slice = Unconstrained.from(sliceOf(view().issuers, [issuerKey(stranger).toBigInt()]));
    const none = PublicKey.empty();
    const grant = new Grant({ types: toFields(toGrant(['*'])) });
    const change = (removed: PublicKey, added: PublicKey, types: Grant) =>
      asAdmin(() => registry.changeIssuers(removed, added, types, slice));
    await expect(change(stranger, none, grant)).rejects.toThrow(/issuer is not registered/);
    await expect(change(none, none, grant)).rejects.toThrow(/names no issuer/);
    await expect(change(none, stranger, Grant.empty())).rejects.toThrow(/needs a credential type/);
  });

  test('a change cannot start from an older root that the ring still holds', async () => {
    const older = chain.view();
    await chain.register(newAddress());
    await expect(
      asAdmin(() => chain.registry.register(newAddress(), ['*'], older)),
    ).rejects.toThrow(STATE_CHANGED);
  });
});

describe('the admin', () => {
  test('must sign each of its methods, over the whole transaction', async () => {
    const { registry, view, users, admin } = chain;
    const calls = [
      () => registry.register(newAddress(), ['*'], view()),
      () => registry.remove(issuer, view()),
      () => registry.rotate(issuer, newAddress(), view()),
      () => registry.offerAdmin(users[0]),
    ];
    for (const call of calls) {
      const { tx, send } = await chain.prepare(call, users);
      const { body } = tx.transaction.accountUpdates[1];
      expect([body.publicKey.toBase58(), body.useFullCommitment.toBoolean()]).toEqual([
        admin.toBase58(),
        true,
      ]);
      await expect(send()).rejects.toThrow(NOT_SIGNED);
    }
  });

  test('hands over in two steps', async () => {
    const { registry, send, admin } = chain;
    const [next, stranger] = chain.users;
    const add = () => registry.register(newAddress(), ['*'], chain.view());
    await asAdmin(() => registry.offerAdmin(next));
    await expect(send(add, [next])).rejects.toThrow(NOT_SIGNED);
    await expect(send(() => registry.acceptAdmin(), [admin, stranger])).rejects.toThrow(NOT_SIGNED);
    await send(() => registry.acceptAdmin(), [next]);
    expect(chain.registryState().nextAdmin).toBeUndefined();
    await expect(asAdmin(add)).rejects.toThrow(NOT_SIGNED);
    await send(add, [next]);
  });

  test('can withdraw an offer, even from an acceptance in flight', async () => {
    const { registry, users } = chain;
    await asAdmin(() => registry.offerAdmin(users[0]));
    const acceptance = await chain.prepare(() => registry.acceptAdmin(), users);
    await asAdmin(() => registry.offerAdmin(PublicKey.empty()));
    await expect(acceptance.send()).rejects.toThrow(STATE_CHANGED);
    await expect(chain.send(() => registry.acceptAdmin())).rejects.toThrow(/nobody holds/);
  });
});

describe('revoking', () => {
  test('takes a full batch; repeats and padding change nothing', async () => {
    await revoke(order([1n, 2n, 2n, 3n, 4n, 5n, 6n, 7n]));
    const before = chain.registryState();
    await revoke(order([7n, 1n]));
    expect(chain.registryState()).toEqual(before);
    const log = readLog(chain.events(), before.revocationLog);
    expect(log.map(({ sequence }) => sequence)).toEqual([1, 2, 3, 4, 5, 6, 7]);
    expect([0n, 1n, 7n, 8n].map((id) => isRevoked(issuer, id))).toEqual([false, true, true, false]);
    for (const ids of [[], [0n], Array(9).fill(1n)]) expect(() => order(ids)).toThrow(/1 to 8/);
  });

  test("reaches only the signer's own credentials", async () => {
    const rival = PrivateKey.random();
    await chain.register(rival.toPublicKey());
    await revoke(order([1n], rival));
    expect([isRevoked(rival.toPublicKey(), 1n), isRevoked(issuer, 1n)]).toEqual([true, false]);

    const forgeries = [
      new Revocation({ ...order([1n], rival), issuer }),
      new Revocation({ ...order([1n]), ids: order([2n]).ids }),
      Revocation.sign(issuerSecret, newAddress(), [1n]),
    ];
    for (const forged of forgeries) await expect(revoke(forged)).rejects.toThrow(/did not sign/);
  });

  test('needs an issuer that is registered now', async () => {
    const stranger = PrivateKey.random();
    await expect(revoke(order([1n], stranger))).rejects.toThrow(/issuer is not registered/);
    const invented = viewOfIssuers([{ key: stranger.toPublicKey(), types: ['*'] }]);
    await expect(revoke(order([1n], stranger), invented)).rejects.toThrow(/no longer accepts/);

    const inFlight = await chain.prepare(() => chain.registry.revoke(order([1n]), chain.view()));
    await asAdmin(() => chain.registry.remove(issuer, chain.view()));
    await expect(inFlight.send()).rejects.toThrow(STATE_CHANGED);
    await expect(revoke(order([1n]))).rejects.toThrow(/issuer is not registered/);
  });

  test('cannot drop an earlier revocation', async () => {
    const older = chain.view();
    await revoke(order([1n]));
    await expect(revoke(order([2n]), older)).rejects.toThrow(/out of date/);
  });

  test('and adding an issuer do not invalidate each other in flight', async () => {
    const { registry, view, prepare, admin } = chain;
    const revoking = await prepare(() => registry.revoke(order([1n]), view()));
    await chain.register(newAddress());
    const adding = await prepare(() => registry.register(newAddress(), ['*'], view()), [admin]);
    await revoking.send();
    await adding.send();
    expect([view().grants.size, isRevoked(issuer, 1n)]).toEqual([3, true]);
  });
});

describe('the log', () => {
  test('ignores order, repeats, and events that a stranger attached to the account', async () => {
    await chain.register(newAddress());
    const { adminLog } = chain.registryState();
    const honest = readLog(chain.events(), adminLog);
    const last = chain.events().at(-1)!;
    const forged = [last.with(3, '9'), [...last, '0'], last.slice(0, -1), ['7']];
    await chain.send(async () => {
      const events = forged.map((event) => event.map((field) => Field(field)));
      AccountUpdate.create(chain.registryKey).body.events = AccountUpdate.Events.fromList(events);
    });
    expect(chain.events()).toHaveLength(honest.length + forged.length);
    expect(readLog([...chain.events().toReversed(), ...chain.events()], adminLog)).toEqual(honest);
  });

  test('reads on from a known point, and names a gap', async () => {
    const since = chain.registryState().adminLog;
    await chain.register(newAddress());
    const { adminLog } = chain.registryState();
    expect(readLog(chain.events().slice(-1), adminLog, since)).toMatchObject([{ sequence: 3 }]);
    expect(() => readLog(chain.events().toSpliced(1, 1), adminLog)).toThrow(/before number 3/);
    expect(() => readLog(chain.events().slice(0, -1), adminLog)).toThrow(/latest event is missing/);
  });
});
