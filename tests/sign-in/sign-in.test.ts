import { afterEach, describe, expect, jest, test } from '@jest/globals';
import { memoryNullifierStore, PresentationRequest } from '../../src/index.js';
import { proverFor } from '../../src/presentation/provers/prover-for.js';
import { viewOf } from '../../src/presentation/request/trust.js';
import { createSignIn, memoryNonceStore } from '../../src/sign-in/index.js';
import { localWallet } from '../../src/wallet/index.js';
import { addressOf, otherIssuer, owner } from '../support/people.js';
import { failing, issue, requestWith, spec, terms, unprovingProver } from '../wallet/support.js';

// Only the proof's own check is replaced here. tests/system/web.test.ts signs in with real proofs.
const checkProof = jest.spyOn(proverFor(spec), 'verify').mockResolvedValue(true);
const verificationKey = { data: '', hash: '0' };
const signInWith = (changes: object = {}) =>
  createSignIn({ ...terms, verificationKey, ...changes });
const unknownNonce = failing('NONCE_UNKNOWN');
const id = issue();

async function answer(request: PresentationRequest, extra: object = {}) {
  const job = { owner: localWallet(owner), evidence: { inputs: { id }, ...extra } };
  const received = PresentationRequest.fromJSON(JSON.stringify(request));
  return (await unprovingProver().prove(received, job)).toJSON();
}

afterEach(() => {
  checkProof.mockClear();
  jest.useRealTimers();
});

test('of many copies of one answer, exactly one is accepted', async () => {
  const signIn = signInWith();
  const presentation = await answer(await signIn.begin('session'));
  const results = await Promise.all(
    [1, 2, 3].map(() => signIn.finish('session', presentation).catch((error) => error)),
  );
  expect(results).toEqual([
    { outputs: { name: 'Ada' }, nullifier: null },
    unknownNonce,
    unknownNonce,
  ]);
});

test('an answer is useless in another session, and trying does not spoil it', async () => {
  const signIn = signInWith();
  const presentation = await answer(await signIn.begin('mine'));
  await expect(signIn.finish('theirs', presentation)).rejects.toEqual(unknownNonce);
  await expect(signIn.finish('', presentation)).rejects.toEqual(failing('SESSION_MISSING'));
  await expect(signIn.finish('mine', { ...presentation, proof: 1 })).rejects.toEqual(
    failing('FORMAT_INVALID'),
  );
  expect(await signIn.finish('mine', JSON.stringify(presentation))).toMatchObject({
    outputs: { name: 'Ada' },
  });
});

test("a nonce of the owner's own, or an expired one, costs no verification", async () => {
  const signIn = signInWith({ expiresIn: 60 });
  await expect(signIn.finish('session', await answer(requestWith()))).rejects.toEqual(unknownNonce);
  const presentation = await answer(await signIn.begin('session'));
  jest.useFakeTimers({ now: Date.now() + 61_000 });
  await expect(signIn.finish('session', presentation)).rejects.toEqual(unknownNonce);
  expect(checkProof).not.toHaveBeenCalled();
});

test("the answer is held to the verifier's own request, not to one that borrows its nonce", async () => {
  const signIn = signInWith();
  const { nonce } = await signIn.begin('session');
  const easier = await answer(requestWith({ nonce, inputs: { min: 1 } }));
  await expect(signIn.finish('session', easier)).rejects.toEqual(failing('REQUEST_MISMATCH'));
});

test('a scope gives a returning owner the same id, and with a store admits them once', async () => {
  const visit = async (signIn: ReturnType<typeof signInWith>) =>
    signIn.finish('session', await answer(await signIn.begin('session')));
  const accounts = signInWith({ scope: 'account' });
  const { nullifier } = await visit(accounts);
  expect(nullifier).toMatch(/^\d+$/);
  expect((await visit(accounts)).nullifier).toBe(nullifier);

  const tickets = signInWith({ scope: 'ticket', nullifiers: memoryNullifierStore() });
  checkProof.mockResolvedValueOnce(false);
  await expect(visit(tickets)).rejects.toEqual(failing('PROOF_INVALID'));
  await visit(tickets);
  await expect(visit(tickets)).rejects.toEqual(failing('ALREADY_USED', /nullifier/));
});

test('servers that share a store finish what another began, and the store holds no session', async () => {
  const nonces = memoryNonceStore();
  const add = jest.spyOn(nonces, 'add');
  const presentation = await answer(await signInWith({ nonces }).begin('session'));
  expect(add.mock.calls[0][0]).toMatch(/^[0-9a-f]{64}$/);
  expect(await signInWith({ nonces }).finish('session', presentation)).toMatchObject({
    nullifier: null,
  });
});

test('an answer can be sent again after the registry was unreachable', async () => {
  const registry = { ...viewOf(requestWith().trust), address: addressOf(otherIssuer) };
  const registryView = jest
    .fn(async () => registry)
    .mockRejectedValueOnce(new Error('unreachable'));
  const signIn = signInWith({ issuers: [], registry: registry.address, registryView });
  const presentation = await answer(await signIn.begin('session'), { registry });
  await expect(signIn.finish('session', presentation)).rejects.toThrow('unreachable');
  expect(await signIn.finish('session', presentation)).toMatchObject({ outputs: { name: 'Ada' } });
});

test.each([
  [{ issuers: [] }, 'TRUST_INVALID'],
  [{ audience: { network: 'devnet', app: addressOf(otherIssuer) } }, 'AUDIENCE_INVALID'],
  [{ expiresIn: NaN }, 'VALUE_INVALID'],
  [{ issuers: [], registry: addressOf(otherIssuer) }, 'REGISTRY_MISSING'],
  [{ nullifiers: memoryNullifierStore() }, 'REQUEST_INVALID'],
])('bad settings are refused at the start (%#)', (changes, code) => {
  expect(() => signInWith(changes)).toThrow(failing(code));
});

describe('memoryNonceStore', () => {
  test('keeps only the newest when it is full', async () => {
    const store = memoryNonceStore({ capacity: 2 });
    const keys = ['a', 'b', 'c', 'd'];
    for (const key of keys) await store.add(key, Date.now() + 60_000);
    expect(await Promise.all(keys.map(store.take))).toEqual([false, false, true, true]);
  });

  test('refuses a capacity that bounds nothing', () => {
    expect(() => memoryNonceStore({ capacity: Infinity })).toThrow(failing('VALUE_INVALID'));
  });
});
