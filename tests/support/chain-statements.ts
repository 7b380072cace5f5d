/** Policies and statements made by hand, so that a test can say anything a prover might. */
import { Field, PublicKey } from 'o1js';
import { Batch, planBatch, proveBatch, Submission } from '../../contracts/index.js';
import { Policy, Route } from '../../contracts/policy/policy.js';
import { placeholderProof } from '../../src/core/side-loading.js';
import { hashText } from '../../src/core/hash.js';
import { hashAudience } from '../../src/presentation/request/audience.js';
import { hashOutputs, Statement } from '../../src/presentation/circuit/statement.js';
import { NETWORK, newAddress, START_SLOT, timeOf, type Chain } from './chain.js';

const SCOPE = 'round-1';

export function policyOn(chain: Chain, route: Route, changes: Partial<Policy> = {}) {
  return new Policy({
    keyHash: Field(11),
    inputsHash: Field(12),
    registry: chain.registryKey,
    issuersRoot: Field(0),
    app: newAddress(),
    scope: Field(hashText(SCOPE)),
    route: Field(Route[route]),
    lifetime: Field(3_600_000),
    ...changes,
  });
}

export interface Claim extends Partial<Record<keyof Statement, Field | bigint | number>> {
  message?: number;
  sender?: PublicKey;
  network?: string;
}

/** What an honest owner would prove now, but for `claim`. It is valid for ten slots. */
export function statementFor(chain: Chain, policy: Policy, claim: Claim = {}) {
  const { message = 0, sender, network = NETWORK, ...changes } = claim;
  const audience = { network, app: policy.app.toBase58(), message: String(message) };
  const { issuerRoots, revocationsRoot } = chain.registryState();
  const values = {
    ...hashAudience(
      { ...audience, sender: sender?.toBase58() },
      policy.scope.equals(0).toBoolean() ? undefined : SCOPE,
    ),
    nonce: 1,
    nullifier: 7,
    issuersRoot: issuerRoots[0],
    revocationsRoot,
    validFrom: timeOf(START_SLOT),
    validUntil: timeOf(START_SLOT + 10) - 1,
    inputsHash: policy.inputsHash,
    outputsHash: hashOutputs([]),
    ownerTag: 2,
    ...changes,
  };
  return new Statement(
    Object.fromEntries(Object.entries(values).map(([name, value]) => [name, Field(value)])) as any,
  );
}

const keyOf = (policy: Policy) => ({ data: '', hash: policy.keyHash.toString() });

/** For a chain with proofs off. */
export async function itemFor(chain: Chain, policy: Policy, claim: Claim = {}) {
  const proof = await placeholderProof(Statement.toFields(statementFor(chain, policy, claim)));
  return { proof, message: String(claim.message ?? 0) };
}

export async function submissionFor(chain: Chain, policy: Policy, claim: Claim = {}) {
  const { proof, message } = await itemFor(chain, policy, claim);
  const keyed = { proof, verificationKey: keyOf(policy) };
  return Submission.fromProof(keyed, { message, sender: claim.sender });
}

export async function planFor(chain: Chain, policy: Policy, claims: Claim[], network = NETWORK) {
  const items = await Promise.all(claims.map((claim) => itemFor(chain, policy, claim)));
  return planBatch({ policy, network, verificationKey: keyOf(policy) }, items);
}

export async function batchFor(chain: Chain, policy: Policy, claims: Claim[], network = NETWORK) {
  const { leaves, actions } = await planFor(chain, policy, claims, network);
  return Batch.from(await proveBatch(leaves, { proofsEnabled: false }), actions);
}

export async function submit(chain: Chain, policy: Policy, claim: Claim = {}) {
  const submission = await submissionFor(chain, policy, claim);
  await chain.send(() => chain.verifier.submit(policy, submission));
}
