import { Field, PublicKey, Unconstrained } from 'o1js';
import { structOf } from '../../src/core/struct.js';
import { assertBits } from '../../src/gadgets/range.js';
import { scopeWithin, zkAppAudience, zkAppId } from '../../src/presentation/request/audience.js';
import type { Presentation } from '../../src/presentation/presentation.js';
import type { VerificationKeyLike } from '../../src/presentation/provers/prover.js';
import { hashOutputs, Statement, TIME_BITS } from '../../src/presentation/circuit/statement.js';
import type { Claim } from '../../src/credential/claims.js';
import { cast, encode } from '../../src/spec/types/values.js';
import { GatedPolicy, type GatedRequest } from '../gated/policy.js';
import { Route, zkAppAudienceOf, type Policy, type RequestLike } from './policy.js';
import { sideLoader, type Evidence, type KeyedProof } from '../../src/core/side-loading.js';

const presentations = sideLoader<Statement>(Statement);

/** What a `GatedContract` witnesses beside the proof, as fields. */
interface GatedEvidence {
  policy: Field[];
  outputs: readonly bigint[];
}

interface SubmissionFields {
  statement: Statement;
  /** What the owner agreed to. */
  message: Field;
  /** The account that must sign the transaction, or the empty key if anyone may send it. */
  sender: PublicKey;
  evidence: Unconstrained<Evidence<Statement> & { gated?: GatedEvidence }>;
}

/** A presentation as a method argument. Nothing in it is true until the verifier has accepted it. */
export class Submission extends structOf<SubmissionFields>({
  statement: Statement,
  message: Field,
  sender: PublicKey,
  evidence: Unconstrained.withEmpty(undefined),
}) {
  /** `request` is the one that was proved, with the owner's message and sender. */
  static async from(
    request: Pick<RequestLike, 'audience'>,
    presentation: Presentation,
    { data, hash }: VerificationKeyLike,
  ): Promise<Submission> {
    const { message, sender, call } = zkAppAudienceOf(request);
    const submission = await Submission.fromProof(
      { proof: presentation.toJsonProof(), verificationKey: { data, hash: hash.toString() } },
      { message, sender: sender === undefined ? undefined : PublicKey.fromBase58(sender) },
    );
    if (call !== undefined) {
      const whole = request as GatedRequest;
      const policy = GatedPolicy.toFields(GatedPolicy.fromRequest(whole, { hash }));
      submission.evidence.get().gated = { policy, outputs: outputsOf(whole, presentation) };
    }
    return submission;
  }

  static async fromProof(
    keyed: KeyedProof,
    audience: { message: Field | string; sender?: PublicKey },
  ): Promise<Submission> {
    const evidence = await presentations.parse(keyed);
    return new Submission({
      statement: evidence.proof.publicInput,
      message: Field(audience.message),
      sender: audience.sender ?? PublicKey.empty(),
      evidence: Unconstrained.from(evidence),
    });
  }

  /** Asserts that these are the Spec's outputs, as field elements. */
  assertOutputs(outputs: Field[]): void {
    this.statement.outputsHash.assertEquals(hashOutputs(outputs), 'the outputs are not these');
  }
}

/** The fields of a presentation's outputs. A composite's cannot be read. */
export function outputsOf({ spec }: GatedRequest, { outputs }: Presentation): bigint[] {
  return spec ? encode(spec.data.type, cast(spec.data.type, outputs as Claim, ['outputs'])) : [];
}

/** Every check of a presentation that needs no account state. Roots and time are left to do. */
export function checkSubmission(
  policy: Policy,
  network: Field,
  submission: Submission,
  audienceOf = zkAppAudience,
): void {
  const { statement, message, sender, evidence } = submission;
  presentations.verify(evidence, statement, [policy.keyHash]);
  statement.inputsHash.assertEquals(policy.inputsHash, "the public inputs are not the policy's");

  const app = zkAppId(network, policy.app);
  statement.audience.assertEquals(
    audienceOf(app, message, sender),
    'the presentation is for another network, zkApp, message or sender, or another method',
  );
  statement.scope.assertEquals(
    scopeWithin(app, policy.scope),
    'the presentation is for another scope',
  );
  assertBits(
    policy.lifetime.sub(statement.validUntil.sub(statement.validFrom)),
    TIME_BITS,
    'the presentation is valid for longer than the policy allows',
  );

  const isGate = policy.route.equals(Route.gate);
  const isCounted = policy.route.equals(Route.once).or(policy.route.equals(Route.queue));
  isGate.or(isCounted).assertTrue('the policy has no such route');
  const isUnscoped = policy.scope.equals(0).or(statement.nullifier.equals(0));
  isCounted.and(isUnscoped).assertFalse('counting needs a scope and a nullifier');
}
