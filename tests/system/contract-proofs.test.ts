/**
 * Each contract method once, with proofs on; the tests build on each other. Batches and recursive
 * settlement take much longer, and are in tests/long.
 */
import { defaultKeyCache } from '#platform';
import { expect, test } from '@jest/globals';
import { Field, ZkProgram, type VerificationKey } from 'o1js';
import * as contracts from '../../contracts/index.js';
import { Policy, Revocation, SettledWitness, Submission } from '../../contracts/index.js';
import { PINNED_KEY_HASHES } from '../../contracts/pinned-keys.js';
import { createProgram, prove, type Presentation } from '../../src/index.js';
import { Statement } from '../../src/presentation/circuit/statement.js';
import { adultSpec } from '../support/adult-spec.js';
import { adultRequest, holding } from '../support/chain-people.js';
import { newAddress, startChain, type Chain } from '../support/chain.js';
import { issuer, owner } from '../support/people.js';

let chain: Chain;
let verificationKey: VerificationKey;
let policy: Policy;
let presentation: Presentation;
let submission: Submission;

const pinned = (name: keyof typeof PINNED_KEY_HASHES, { hash }: { hash: Field }) =>
  expect(hash.toString()).toBe(PINNED_KEY_HASHES[name]);

test('the registry compiles', async () => {
  pinned('registry', (await contracts.IssuerRegistry.compile()).verificationKey);
});

test('the verifier compiles, with no other program', async () => {
  pinned('verifier', (await contracts.CredentialVerifier.compile()).verificationKey);
});

// Pickles adds 13,428 rows to these, and keeps three more for itself.
test('admit stays within a 2^14 domain', async () => {
  const { admit } = await contracts.CredentialVerifier.analyzeMethods();
  expect(admit.rows).toBeLessThanOrEqual(2 ** 14 - 13_428 - 3);
});

test('both are set up', async () => {
  chain = await startChain({ proofsEnabled: true });
  expect(chain.registryState().admin.toBase58()).toBe(chain.admin.toBase58());
});

test('an issuer is registered', async () => {
  await chain.register(issuer.toPublicKey());
  expect(chain.view().grants.size).toBe(1);
});

test('an owner proves', async () => {
  const request = adultRequest(chain, newAddress());
  ({ verificationKey } = await createProgram(adultSpec).compile());
  policy = Policy.fromRequest(request, verificationKey, 'queue');
  const own = request.withMessage(0);
  presentation = await prove(own, holding(chain, owner));
  submission = await Submission.from(own, presentation, verificationKey);
  expect(presentation.nullifier).toMatch(/^\d+$/);
});

test('it is submitted', async () => {
  await chain.send(() => chain.verifier.submit(policy, submission));
  expect(chain.queue().pending).toHaveLength(1);
});

test('the small program settles it', async () => {
  pinned('smallSettlement', await contracts.compileSmallSettlement());
  await chain.settle();
  expect(chain.queue().counted).toHaveLength(1);
});

test('a zkApp can rely on that', async () => {
  const { nullifier } = presentation.statement;
  const witness = SettledWitness.from(chain.queue().map, policy, nullifier);
  await chain.send(() => chain.verifier.assertSettled(policy, nullifier, Field(0), witness));
  expect(chain.verifierState().nullifierRoots[0]).toBe(witness.root.toBigInt());
});

test('the admin role is handed over', async () => {
  const [next] = chain.users;
  await chain.send(() => chain.registry.offerAdmin(next), [chain.admin]);
  await chain.send(() => chain.registry.acceptAdmin(), [next]);
  expect(chain.registryState().admin.toBase58()).toBe(next.toBase58());
});

test('the issuer revokes', async () => {
  const revocation = Revocation.sign(issuer, chain.registryKey, [1n, 2n]);
  await chain.send(() => chain.registry.revoke(revocation, chain.view()));
  expect(chain.view().revocations.length).toBe(3);
});

test('a program of the same shape that asserts nothing is refused under any key', async () => {
  const rogue = ZkProgram({
    name: 'rogue',
    publicInput: Statement,
    methods: { run: { privateInputs: [], async method() {} } },
  });
  const rogueKey = (await rogue.compile({ cache: defaultKeyCache() })).verificationKey;
  const statement = new Statement({
    ...presentation.statement,
    nullifier: Field(5),
    revocationsRoot: Field(chain.registryState().revocationsRoot),
  });
  const proof = (await rogue.run(statement)).proof.toJSON();
  const submitWith = async (data: string, hash: Field) => {
    const keyed = { proof, verificationKey: { data: '', hash: String(hash) } };
    const submission = await Submission.fromProof(keyed, { message: '0' });
    // Set afterwards, since parsing would refuse a key under another's hash before the circuit can.
    submission.evidence.get().key.data = data;
    await chain.send(() => chain.verifier.submit(policy, submission));
  };
  await expect(submitWith(rogueKey.data, rogueKey.hash)).rejects.toThrow(/another program/);
  await expect(submitWith(rogueKey.data, policy.keyHash)).rejects.toThrow(
    /Provided VerificationKey hash not correct/,
  );
  await expect(submitWith(verificationKey.data, policy.keyHash)).rejects.toThrow(
    /Constraint unsatisfied|the proof could not be constructed|Invalid proof/,
  );
});
