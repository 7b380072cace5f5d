/** Each method of each contract and program once, with proofs on. The tests build on each other. */
import { defaultKeyCache } from '#platform';
import { expect, test } from '@jest/globals';
import { Field, ZkProgram, type VerificationKey } from 'o1js';
import * as contracts from '../../contracts/index.js';
import { Batch, Policy, Revocation, SettledWitness, Submission } from '../../contracts/index.js';
import { PINNED_KEY_HASHES } from '../../contracts/pinned-keys.js';
import { createProgram, prove, type Presentation } from '../../src/index.js';
import { Statement } from '../../src/presentation/statement.js';
import { adultRequest, adultSpec, holding } from '../support/chain-people.js';
import { NETWORK, newAddress, startChain, type Chain } from '../support/chain.js';
import { issuer, otherOwner, owner } from '../support/people.js';

let chain: Chain;
let verificationKey: VerificationKey;
let policy: Policy;
let ballots: { message: string; presentation: Presentation; submission: Submission }[];

const pinned = (name: keyof typeof PINNED_KEY_HASHES, { hash }: { hash: Field }) =>
  expect(hash.toString()).toBe(PINNED_KEY_HASHES[name]);
const nullifierOf = (ballot: number) => ballots[ballot].presentation.statement.nullifier;

test('the registry compiles', async () => {
  pinned('registry', (await contracts.IssuerRegistry.compile()).verificationKey);
});

test('the verifier compiles, with no other program', async () => {
  pinned('verifier', (await contracts.CredentialVerifier.compile()).verificationKey);
});

test('both are set up', async () => {
  chain = await startChain({ proofsEnabled: true });
  expect(chain.registryState().admin.toBase58()).toBe(chain.admin.toBase58());
});

test('an issuer is registered', async () => {
  await chain.register(issuer.toPublicKey());
  expect(chain.view().grants.size).toBe(1);
});

test('two owners prove', async () => {
  const request = adultRequest(chain, newAddress());
  ({ verificationKey } = await createProgram(adultSpec).compile());
  policy = Policy.fromRequest(request, verificationKey, 'queue');
  ballots = [];
  for (const [message, key] of Object.entries([owner, otherOwner])) {
    const own = request.withMessage(message);
    const presentation = await prove(own, holding(chain, key));
    const submission = await Submission.from(own, presentation, verificationKey);
    ballots.push({ message, presentation, submission });
  }
  expect(nullifierOf(0)).not.toEqual(nullifierOf(1));
});

test('one submits', async () => {
  await chain.send(() => chain.verifier.submit(policy, ballots[0].submission));
  expect(chain.queue().pending).toHaveLength(1);
});

test('the small program settles it', async () => {
  pinned('smallSettlement', await contracts.compileSmallSettlement());
  await chain.settle();
  expect(chain.queue().counted).toHaveLength(1);
});

test('a zkApp can rely on that', async () => {
  const witness = SettledWitness.from(chain.queue().map, policy, nullifierOf(0));
  await chain.send(() => chain.verifier.assertSettled(policy, nullifierOf(0), Field(0), witness));
  expect(chain.verifierState().nullifierRoots[0]).toBe(witness.root.toBigInt());
});

test('a batch of three, two of them repeats, is accepted in one transaction', async () => {
  pinned('batch', await contracts.compileBatch());
  const items = [0, 1, 1].map((index) => ({
    proof: ballots[index].presentation.toJsonProof(),
    message: ballots[index].message,
  }));
  const plan = await contracts.planBatch({ policy, network: NETWORK, verificationKey }, items);
  const batch = await Batch.from(await contracts.proveBatch(plan.leaves), plan.actions);
  await chain.send(() => chain.verifier.submitBatch(policy, batch));
  expect(chain.queue().pending.map((update) => update.length)).toEqual([3]);
});

test('the recursive program settles the batch, and links a later action', async () => {
  pinned('settlement', await contracts.compileSettlement());
  const plan = contracts.planSettlement(chain.queue());
  const folded = await contracts.proveStep({ ...plan.steps[0], isSmall: false });
  // The action to link needs no second proof of `admit`.
  chain.local.setProofsEnabled(false);
  await chain.send(() => chain.verifier.submit(policy, ballots[0].submission));
  chain.local.setProofsEnabled(true);
  const [link] = contracts.linkSteps(folded, plan.map, chain.queue().pending.slice(1));
  const merged = await contracts.mergeSettlements(folded, await contracts.proveStep(link));
  const settlement = await contracts.Settlement.from(merged);
  await chain.send(() => chain.verifier.settle(settlement));
  const { counted, pending, map } = chain.queue();
  expect([counted.map(({ message }) => message), pending.length]).toEqual([[0n, 1n], 1]);
  expect(chain.verifierState().nullifierRoots[0]).toBe(map.root);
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
    ...ballots[0].presentation.statement,
    nullifier: Field(5),
    revocationsRoot: Field(chain.registryState().revocationsRoot),
  });
  const proof = (await rogue.run(statement)).proof.toJSON();
  const submitWith = async (data: string, hash: Field) => {
    const keyed = { proof, verificationKey: { data, hash: String(hash) } };
    const submission = await Submission.fromProof(keyed, ballots[0]);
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
