/** The edges of a policy's delay and grace, and of a checkpoint's life. */
import { afterEach, beforeAll, beforeEach, describe, expect, jest, test } from '@jest/globals';
import { Field, PrivateKey, Provable, PublicKey } from 'o1js';
import { checkpointTag } from '../../../contracts/gated/checkpoint.js';
import { GOVERNANCE, packStamp, Place, PLACES, POLICIES } from '../../../contracts/gated/state.js';
import { Checkpoint, PolicyChange, Revocation } from '../../../contracts/public.js';
import type { GatedPolicy } from '../../../contracts/public.js';
import { startChain, STATE_CHANGED, type Chain } from '../../support/chain.js';
import { Door } from './door.js';
import { at, deploy, goTo, OUT_OF_TIME, slots, UNSIGNED } from './support.js';
import type { Claim, Deployed } from './support.js';

const issuer = PrivateKey.random();
let chain: Chain;
let door: Deployed<Door>;
let next: GatedPolicy;

beforeAll(async () => {
  chain = await startChain();
  await chain.register(issuer.toPublicKey());
});
beforeEach(async () => {
  goTo(chain, 0);
  door = await deploy(chain, Door, { admin: chain.admin });
  next = door.policyWith({ inputsHash: Field(1) });
});
afterEach(() => void jest.restoreAllMocks());

/** Proves now, so the prover's free choices are those of this slot, and sends in `slot`. */
async function sendIn(slot: number, ...transaction: Parameters<Chain['prepare']>) {
  const { send } = await chain.prepare(...transaction);
  goTo(chain, slot);
  await send();
}

const changing = (policy: GatedPolicy, since: number | bigint) => () =>
  door.app.changePolicy(new PolicyChange({ policy, since: Field(since) }));
const change = (slot: number, policy: GatedPolicy, since: number | bigint) =>
  sendIn(slot, changing(policy, since), [chain.admin]);

async function entering(claim: Claim) {
  const submission = await door.submissionFor('enter', claim);
  return () => door.app.enter(submission);
}
const enter = async (slot: number, claim: Claim = {}) => sendIn(slot, await entering(claim));

describe('a change of policy', () => {
  test("needs the admin's signature", async () => {
    await expect(chain.send(changing(next, at(11)))).rejects.toThrow(UNSIGNED);
  });

  test('is impossible with no admin', async () => {
    door = await deploy(chain, Door);
    await expect(change(0, next, at(11))).rejects.toThrow(/nobody holds this role/);
  });

  test('cannot name its own admin', async () => {
    const own = { ...GOVERNANCE.read(door.fields()), admin: chain.payer };
    await expect(
      door.sendLying((update) => GOVERNANCE.set(update, own), changing(next, at(11))),
    ).rejects.toThrow(STATE_CHANGED);
  });

  test('waits the whole delay from the end of its slot', async () => {
    await expect(change(0, next, at(11) - 1)).rejects.toThrow(OUT_OF_TIME);
    await change(0, next, at(11));
    expect(door.state()).toMatchObject({ policy: next.id().toBigInt(), since: at(11) });
  });

  test('cannot take force at a time that is out of range', async () => {
    await expect(change(0, next, 2n ** 48n)).rejects.toThrow(/takes force after the delay/);
  });

  test('admits nobody before it takes force', async () => {
    await change(0, next, at(11));
    await expect(enter(10, { policy: next })).rejects.toThrow(OUT_OF_TIME);
    await enter(11, { policy: next });
  });

  test('leaves the previous policy its grace, and no more', async () => {
    await change(0, next, at(11));
    await enter(20);
    await expect(enter(21)).rejects.toThrow(OUT_OF_TIME);
  });

  test('cannot be made up by a prover', async () => {
    const policies = { ...POLICIES.read(door.fields()), newest: next.id() };
    await expect(
      door.sendLying((update) => POLICIES.set(update, policies), await entering({ policy: next })),
    ).rejects.toThrow(STATE_CHANGED);
  });

  test('can be withdrawn while it waits', async () => {
    await change(0, next, at(11));
    await change(10, door.policy, at(21));
    await enter(11);
    await expect(enter(11, { policy: next })).rejects.toThrow(/is not the zkApp's policy/);
    goTo(chain, 31);
    await enter(31);
  });

  test('cannot be passed off as waiting once it is in force', async () => {
    await change(0, next, at(11));
    await expect(change(11, door.policy, at(40))).rejects.toThrow(OUT_OF_TIME);
  });

  test('cannot cut the last grace short', async () => {
    await change(0, next, at(11));
    goTo(chain, 11);
    await expect(change(20, door.policy, at(40))).rejects.toThrow(OUT_OF_TIME);
    await change(21, door.policy, at(40));
    expect(door.state().previousPolicy).toBe(next.id().toBigInt());
  });
});

const taking =
  (time: number, changes: Partial<Checkpoint> = {}) =>
  () =>
    door.app.checkpoint(
      new Checkpoint({ ...Checkpoint.from(door.policy, chain.view(), time), ...changes }),
    );
const take = (slot: number, time = at(slot), changes: Partial<Checkpoint> = {}) =>
  sendIn(slot, taking(time, changes));
const withDelay = (count: number) => door.policyWith({ revocationDelay: Field(slots(count)) });

describe('a checkpoint', () => {
  const NOT_DUE = /not due yet/;

  test.each([{ revocationDelay: Field(0) }, { registry: PublicKey.empty() }])(
    'needs a delay and a registry (%#)',
    async (changes) => {
      const policy = door.policyWith(changes);
      await change(0, policy, at(11));
      await expect(take(11, at(11), { policy })).rejects.toThrow(/takes no checkpoints/);
    },
  );

  test.each(['treeRoot', 'length'])("holds the registry's own %s", async (name) => {
    await expect(take(0, at(0), { [name]: Field(5) })).rejects.toThrow(STATE_CHANGED);
  });

  test('comes from a registry whose state only proofs wrote', async () => {
    const { tx } = await chain.prepare(taking(at(0)));
    const { provedState } = tx.transaction.accountUpdates[1].body.preconditions.account;
    expect([provedState.isSome.toBoolean(), provedState.value.toBoolean()]).toEqual([true, true]);
  });

  test('cannot overflow its stamp', async () => {
    await expect(take(0, at(0), { length: Field(2n ** 32n) })).rejects.toThrow(/out of range/);
  });

  test('cannot be dated ahead', async () => {
    await expect(take(0, at(0) + 1)).rejects.toThrow(OUT_OF_TIME);
  });

  test('cannot be backdated by half of the delay', async () => {
    await expect(take(0, at(-9) - 1)).rejects.toThrow(OUT_OF_TIME);
    await take(0, at(-9));
  });

  test('cannot be taken under a policy in its grace', async () => {
    await change(0, next, at(11));
    await expect(take(11, at(10))).rejects.toThrow(OUT_OF_TIME);
    await take(11, at(11), { policy: next });
  });

  test('follows the last one after half of its life', async () => {
    await take(0);
    await expect(take(10, at(10) - 1)).rejects.toThrow(NOT_DUE);
    await take(10);
    await take(20);
    expect(door.state().checkpoints.map(({ time }) => time)).toEqual([at(20), at(10)]);
  });

  test('never takes the place of one that has not expired', async () => {
    const policy = withDelay(4);
    await take(0);
    await change(0, policy, at(11));
    await take(11, at(11), { policy });
    await expect(take(20, at(20) - 1, { policy })).rejects.toThrow(NOT_DUE);
    await take(20, at(20), { policy });
  });

  test('cannot take a place by calling it empty', async () => {
    await take(0);
    await expect(
      door.sendLying((update) => PLACES[1].set(update, Place.empty()), taking(at(0))),
    ).rejects.toThrow(STATE_CHANGED);
  });
});

describe('a presentation on a checkpoint', () => {
  let lastId = 0n;

  /** Takes a checkpoint, and then makes its root stale. */
  async function staleRoot() {
    await take(0);
    const { revocationsRoot } = chain.registryState();
    const revocation = Revocation.sign(issuer, chain.registryKey, [++lastId]);
    await chain.send(() => chain.registry.revoke(revocation, chain.view()));
    return revocationsRoot;
  }

  test('outlives a revocation and the next checkpoint, until the delay is over', async () => {
    const body = await entering({ revocationsRoot: await staleRoot() });
    const [inTime, late] = [await chain.prepare(body), await chain.prepare(body)];
    await take(10);
    goTo(chain, 19);
    await inTime.send();
    goTo(chain, 20);
    await expect(late.send()).rejects.toThrow(OUT_OF_TIME);
  });

  test('ends sooner under a policy with a shorter delay', async () => {
    const claim = { revocationsRoot: await staleRoot(), policy: withDelay(15) };
    await change(0, claim.policy, at(11));
    await enter(14, claim);
    await expect(enter(15, claim)).rejects.toThrow(OUT_OF_TIME);
  });

  test('cannot make its checkpoint up', async () => {
    const stamp = packStamp({ length: Field(1), time: Field(at(0)), expires: Field(at(20)) });
    const place = { tag: checkpointTag(chain.registryKey, Field(1)), stamp };
    const body = await entering({ revocationsRoot: 1 });
    await expect(door.sendLying((update) => PLACES[0].set(update, place), body)).rejects.toThrow(
      STATE_CHANGED,
    );
  });

  test.each<[string, (stamp: Field[]) => Field[], RegExp]>([
    ['later', ([length, ...times]) => [length, ...times.map((it) => it.add(1))], /another time/],
    [
      'later, and borrow the difference',
      ([length, time, expires]) => [length.sub(2n ** 32n + 2n ** 80n), time.add(1), expires.add(1)],
      /out of range/,
    ],
  ])('cannot read its stamp as %s', async (_, lie, error) => {
    await take(0);
    const { length, time, expires } = door.state().checkpoints[0];
    const stamp = lie([length, time, expires].map((it) => Field(it)));
    const body = await entering({});
    jest.spyOn(Provable, 'witnessFields').mockReturnValue(stamp as never);
    await expect(chain.send(body)).rejects.toThrow(error);
  });

  test('still ends at once when its issuer is removed', async () => {
    await take(0);
    const { send } = await chain.prepare(await entering({}));
    await chain.send(
      () => chain.registry.remove(issuer.toPublicKey(), chain.view()),
      [chain.admin],
    );
    await expect(send()).rejects.toThrow(STATE_CHANGED);
  });
});
