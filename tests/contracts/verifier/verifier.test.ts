import { afterEach, beforeAll, beforeEach, describe, expect, jest, test } from '@jest/globals';
import { AccountUpdate, Field, Mina, PrivateKey, PublicKey, TokenId } from 'o1js';
import { Clock } from '../../../contracts/gadgets/clock.js';
import { markerAddress, Policy, Revocation, Submission } from '../../../contracts/index.js';
import { issuerRoots } from '../../../contracts/registry/state.js';
import { hashOutputs, Statement } from '../../../src/presentation/circuit/statement.js';
import { policyOn, submissionFor, submit, type Claim } from '../../support/chain-statements.js';
import { newAddress, START_SLOT, startChain, STATE_CHANGED, timeOf } from '../../support/chain.js';
import type { Chain } from '../../support/chain.js';

const issuerSecret = PrivateKey.random();
const issuer = issuerSecret.toPublicKey();
const NOT_SIGNED = /Invalid signature on account_update/;
let chain: Chain;
let gate: Policy;

beforeAll(async () => {
  chain = await startChain();
  gate = policyOn(chain, 'gate');
});
beforeEach(() => chain.local.setGlobalSlot(START_SLOT));
afterEach(() => void jest.restoreAllMocks());

const admit = (policy: Policy, submission: Submission) =>
  chain.send(() => chain.verifier.admit(policy, submission));
const attempt = async (claim: Claim = {}, policy = gate) =>
  admit(policy, await submissionFor(chain, policy, claim));
const inFlight = async () => {
  const submission = await submissionFor(chain, gate);
  return chain.prepare(() => chain.verifier.verify(gate, submission));
};

describe('binding', () => {
  test('a gate passes a presentation again, and leaves no trace', async () => {
    const submission = await submissionFor(chain, gate);
    await admit(gate, submission);
    await admit(gate, submission);
    await attempt({ nullifier: 0 }, policyOn(chain, 'gate', { scope: Field(0) }));
    expect(chain.queue().entries).toEqual([]);
  });

  test.each<[string, () => Partial<Policy>, RegExp]>([
    ['program', () => ({ keyHash: Field(1) }), /from another program/],
    ['public inputs', () => ({ inputsHash: Field(1) }), /public inputs are not/],
    ['zkApp', () => ({ app: newAddress() }), /another network, zkApp/],
    ['scope', () => ({ scope: Field(1) }), /another scope/],
    ['lifetime', () => ({ lifetime: Field(899_998) }), /longer than the policy allows/],
    ['route', () => ({ route: Field(0) }), /no such route/],
  ])('a policy with another %s refuses it', async (_, changes, error) => {
    const submission = await submissionFor(chain, gate);
    await expect(admit(new Policy({ ...gate, ...changes() }), submission)).rejects.toThrow(error);
  });

  test('its network, message, sender and statement cannot be changed', async () => {
    const audience = /another network, zkApp, message or sender/;
    await expect(attempt({ network: 'mainnet' })).rejects.toThrow(audience);
    const honest = await submissionFor(chain, gate, { message: 1, sender: chain.users[0] });
    const changed = (changes: Partial<Submission>) =>
      admit(gate, new Submission({ ...honest, ...changes }));
    await expect(changed({ message: Field(2) })).rejects.toThrow(audience);
    await expect(changed({ sender: chain.payer })).rejects.toThrow(audience);
    await expect(changed({ sender: PublicKey.empty() })).rejects.toThrow(audience);
    const statement = new Statement({ ...honest.statement, nullifier: Field(8) });
    await expect(changed({ statement })).rejects.toThrow(/of another statement/);
  });

  test('a zkApp can check its outputs', async () => {
    const submission = await submissionFor(chain, gate, { outputsHash: hashOutputs([Field(3)]) });
    submission.assertOutputs([Field(3)]);
    expect(() => submission.assertOutputs([Field(4)])).toThrow(/outputs are not these/);
    expect(() => submission.assertOutputs([Field(3), Field(0)])).toThrow(/outputs are not these/);
  });

  test('each call takes only policies of its own route', async () => {
    const { verifier } = chain;
    const submission = await submissionFor(chain, gate);
    await expect(verifier.verifyOnce(gate, submission)).rejects.toThrow(/route is not once/);
    await expect(verifier.submit(gate, submission)).rejects.toThrow(/route is not queue/);
    await expect(verifier.verify(policyOn(chain, 'queue'), submission)).rejects.toThrow(/not gate/);
  });

  test('every field of a policy separates its stored keys', () => {
    const fields = Policy.toFields(gate);
    const keys = fields.map((field, index) => {
      const other = field.equals(0).toField();
      return new Policy(Policy.fromFields(fields.with(index, other))).keyOf(Field(7)).toString();
    });
    expect(new Set([...keys, gate.keyOf(Field(7)).toString()]).size).toBe(fields.length + 1);
  });

  test.each(['once', 'queue'] as const)('the %s route needs a nullifier', async (route) => {
    const sender = chain.payer;
    const unscoped = policyOn(chain, route, { scope: Field(0) });
    await expect(attempt({ sender }, unscoped)).rejects.toThrow(/needs a scope/);
    await expect(attempt({ sender, nullifier: 0 }, policyOn(chain, route))).rejects.toThrow(
      /needs a scope and a nullifier/,
    );
  });
});

describe('time', () => {
  test.each([
    [START_SLOT, false],
    [START_SLOT + 1, true],
    [START_SLOT + 8, true],
    [START_SLOT + 9, false],
  ])('a window short of slots 100 and 109 by 1 ms: slot %i passes: %s', async (slot, passes) => {
    chain.local.setGlobalSlot(slot);
    const sent = attempt({
      validFrom: timeOf(START_SLOT) + 1,
      validUntil: timeOf(START_SLOT + 10) - 2,
    });
    if (passes) await sent;
    else await expect(sent).rejects.toThrow(/Valid_while_precondition_unsatisfied/);
  });

  test('a window may fit one slot exactly, or start before slot 0', async () => {
    await attempt({ validUntil: timeOf(START_SLOT + 1) - 1 });
    await expect(attempt({ validUntil: timeOf(START_SLOT + 1) - 2 })).rejects.toThrow(/whole slot/);
    await expect(attempt({ validUntil: timeOf(START_SLOT) - 1 })).rejects.toThrow(/whole slot/);
    chain.local.setGlobalSlot(0);
    await attempt({ validFrom: timeOf(-2), validUntil: timeOf(2) });
  });

  test.each([1n, -1n])('a prover cannot widen the slots (edge %i)', async (edge) => {
    const honest = (Clock.prototype as any).slotAt;
    jest.spyOn(Clock.prototype as any, 'slotAt').mockImplementation(function (
      this: Clock,
      time,
      offset,
    ) {
      return honest.call(this, time, offset) - (offset === edge ? edge : 0n);
    });
    await expect(attempt()).rejects.toThrow(/no whole slot/);
  });
});

describe('trust', () => {
  test('a fixed list takes its own root, and no revocations', async () => {
    const listed = policyOn(chain, 'gate', { registry: PublicKey.empty(), issuersRoot: Field(5) });
    await attempt({ issuersRoot: 5 }, listed);
    await expect(attempt({}, listed)).rejects.toThrow(/issuers are not the policy/);
    await expect(attempt({ issuersRoot: 5, revocationsRoot: 1 }, listed)).rejects.toThrow(
      /issuers are not the policy/,
    );
  });

  test('roots that the registry does not hold are refused, whichever slot is named', async () => {
    await expect(attempt({ revocationsRoot: 1 })).rejects.toThrow(STATE_CHANGED);
    await expect(attempt({ issuersRoot: 1 })).rejects.toMatchObject({ code: 'REGISTRY_CHANGED' });
    const slotOf = jest.spyOn(issuerRoots as any, 'slotOf').mockReturnValue(3);
    await expect(attempt({ issuersRoot: 1 })).rejects.toThrow(STATE_CHANGED);
    slotOf.mockReturnValue(issuerRoots.size);
    await expect(attempt({ issuersRoot: 1 })).rejects.toThrow(/one slot of the ring/);
  });

  test('a transaction in flight outlives 22 new issuers, but not 23', async () => {
    await chain.register(issuer);
    // A removal fills the ring with one root, of which the last copy must be the one chosen.
    await chain.send(
      () => chain.registry.rotate(issuer, newAddress(), chain.view()),
      [chain.admin],
    );
    const [survivor, casualty] = [await inFlight(), await inFlight()];
    for (let added = 0; added < 22; added++) await chain.register(newAddress());
    await survivor.send();
    await chain.register(newAddress());
    await expect(casualty.send()).rejects.toThrow(STATE_CHANGED);
  });

  test.each<[string, (chain: Chain) => Promise<void>]>([
    ['a removal', ({ registry, view }) => registry.remove(issuer, view())],
    ['a rotation', ({ registry, view }) => registry.rotate(issuer, newAddress(), view())],
    ['a change of types', ({ registry, view }) => registry.register(issuer, ['Badge'], view())],
    [
      'a revocation',
      ({ registry, view }) =>
        registry.revoke(Revocation.sign(issuerSecret, registry.address, [1n]), view()),
    ],
  ])('%s takes effect at once, on older roots too', async (_, change) => {
    await chain.register(issuer);
    const older = await inFlight();
    await chain.register(newAddress());
    const newer = await inFlight();
    await chain.send(() => change(chain), [chain.admin]);
    await expect(older.send()).rejects.toThrow(STATE_CHANGED);
    await expect(newer.send()).rejects.toThrow(STATE_CHANGED);
    await attempt();
  });
});

describe('once', () => {
  async function prepareOnce(policy: Policy, claim: Claim, signers = chain.users) {
    const submission = await submissionFor(chain, policy, claim);
    return chain.prepare(async () => {
      AccountUpdate.fundNewAccount(chain.payer);
      await chain.verifier.verifyOnce(policy, submission);
    }, signers);
  }
  const isUsed = (policy: Policy) =>
    Mina.hasAccount(markerAddress(policy.keyOf(Field(7))), TokenId.derive(chain.verifierKey));

  test('of two uses in one block, exactly one succeeds', async () => {
    const policy = policyOn(chain, 'once');
    const [alice, alias] = chain.users;
    const first = await prepareOnce(policy, { sender: alice });
    const second = await prepareOnce(policy, { sender: alias, message: 1 });
    const other = await prepareOnce(policy, { sender: alice, nullifier: 8 });
    await first.send();
    await expect(second.send()).rejects.toThrow(/Account_is_new_precondition_unsatisfied/);
    await other.send();
    expect([isUsed(policy), chain.queue().entries]).toEqual([true, []]);
  });

  test("a rogue program does not burn the policy's nullifier", async () => {
    const policy = policyOn(chain, 'once');
    const rogue = new Policy({ ...policy, keyHash: Field(666) });
    await (await prepareOnce(rogue, { sender: chain.payer })).send();
    expect([isUsed(rogue), isUsed(policy)]).toEqual([true, false]);
  });

  test('an onlooker cannot use the presentation, nor lift its signed updates', async () => {
    const policy = policyOn(chain, 'once');
    const [owner, onlooker] = chain.users;
    await expect(prepareOnce(policy, {})).rejects.toThrow(/must name its sender/);
    const unsigned = await prepareOnce(policy, { sender: owner }, [onlooker]);
    await expect(unsigned.send()).rejects.toThrow(NOT_SIGNED);

    const pending = await prepareOnce(policy, { sender: owner });
    const seen = JSON.parse(pending.tx.sign([chain.payer.key, owner.key]).toJSON());
    const own = await Mina.transaction(onlooker, async () => {
      AccountUpdate.fundNewAccount(onlooker);
    });
    own.transaction.accountUpdates.push(
      ...seen.accountUpdates.slice(1).map(AccountUpdate.fromJSON),
    );
    await expect(own.sign([onlooker.key]).send()).rejects.toThrow(NOT_SIGNED);
    expect(isUsed(policy)).toBe(false);
  });
});

test('a queued presentation that names a sender needs that signature too', async () => {
  const policy = policyOn(chain, 'queue');
  await expect(submit(chain, policy, { sender: chain.users[0] })).rejects.toThrow(NOT_SIGNED);
  await submit(chain, policy, { sender: chain.payer, message: 3 });
  expect(chain.queue().entries).toEqual([
    { policyId: policy.id().toBigInt(), key: policy.keyOf(Field(7)).toBigInt(), message: 3n },
  ]);
});
