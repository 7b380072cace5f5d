import { Field } from 'o1js';
import { toFields } from '../core/hash.js';
import { formatTime, toTime, type TimeLike } from '../core/time.js';
import type { Claim } from '../credential/claims.js';
import { AttestaError, RefusedError } from '../errors.js';
import type { SpecTypes } from '../spec/spec.js';
import { cast, encode } from '../spec/types/values.js';
import { hashAudience } from './audience.js';
import type { NullifierStore } from './nullifier-store.js';
import type { Presentation } from './presentation.js';
import type { CompileOptions, VerificationKeyLike } from './prover.js';
import { proverFor } from './provers.js';
import type { RegistryView } from './registry-view.js';
import type { PresentationRequest } from './request.js';
import { hashOutputs } from './statement.js';
import { viewOf } from './trust.js';

export interface VerifyOptions extends CompileOptions {
  /** With it, nothing is compiled. It must be the verifier's own, never the owner's. */
  verificationKey?: VerificationKeyLike;
  /** With a store, a second use fails: by the same owner in a scope, else of the same presentation. */
  nullifiers?: NullifierStore;
  /** The registry's current state, if the request trusts one. */
  registry?: RegistryView;
  /** Default: now. */
  at?: TimeLike;
}

export interface Verified<Outputs = unknown> {
  outputs: Outputs;
  /** Null if the request has no scope. */
  nullifier: string | null;
}

/** Checks a presentation against the verifier's own request, or throws a `RefusedError`. */
export async function verify<T extends SpecTypes>(
  request: PresentationRequest<T>,
  presentation: Presentation,
  options: VerifyOptions = {},
): Promise<Verified<T['outputs']>> {
  const outputs = checkStatement(request, presentation, options);
  const checker = proverFor(request.spec, request.offChainOnly);
  const key = options.verificationKey ?? (await checker.verificationKey(options));
  if (!(await checker.verify(presentation, key)))
    throw new RefusedError('PROOF_INVALID', 'the proof is invalid');
  const { nullifier, id } = presentation;
  if (options.nullifiers && !(await options.nullifiers.spend(BigInt(nullifier ?? id)))) {
    throw new RefusedError(
      'ALREADY_USED',
      nullifier === null
        ? 'this presentation was already used'
        : 'this nullifier was already used in this scope',
    );
  }
  return { outputs, nullifier };
}

/** Everything but the proof itself. Returns the outputs that the statement commits to. */
export function checkStatement(
  request: PresentationRequest,
  { statement, outputs: claimed }: Presentation,
  options: Pick<VerifyOptions, 'registry' | 'at'>,
): Claim {
  const { audience, scope } = hashAudience(request.audience, request.scope);
  const expectations: [Field, Field, string][] = [
    [statement.audience, audience, 'audience'],
    [statement.inputsHash, request.inputsHash, 'Spec or other public inputs'],
    [statement.scope, scope, 'scope'],
    [statement.nonce, Field(request.nonce), 'request (its nonce differs)'],
  ];
  for (const [found, expected, name] of expectations) {
    if (found.toBigInt() !== expected.toBigInt()) {
      throw new RefusedError('REQUEST_MISMATCH', `the presentation was made for another ${name}`);
    }
  }

  const view = viewOf(request.trust, options.registry);
  if (!view.acceptedIssuerRoots.includes(statement.issuersRoot.toBigInt())) {
    throw new RefusedError(
      'ISSUER_UNTRUSTED',
      'the presentation rests on other issuers than those now trusted',
    );
  }
  if (view.revocations.root !== statement.revocationsRoot.toBigInt()) {
    throw new RefusedError(
      'REGISTRY_CHANGED',
      'the revocations have changed since the presentation was made; it must be proved again',
    );
  }

  checkWindow(statement, request.lifetime, toTime(options.at ?? Date.now(), 'at'));

  try {
    const outputs = cast(request.spec.data.type, claimed as Claim, ['outputs']);
    const hash = hashOutputs(toFields(encode(request.spec.data.type, outputs)));
    if (hash.toBigInt() === statement.outputsHash.toBigInt()) return outputs;
  } catch (error) {
    if (!(error instanceof AttestaError)) throw error;
  }
  throw new RefusedError('OUTPUTS_MISMATCH', 'the outputs are not those that were proved');
}

function checkWindow(statement: Presentation['statement'], lifetime: number, now: number): void {
  const [from, until] = [statement.validFrom.toBigInt(), statement.validUntil.toBigInt()];
  if (until - from > lifetime * 1000) {
    throw new RefusedError('REQUEST_MISMATCH', "the presentation outlasts the request's lifetime");
  }
  if (now < from) throw new RefusedError('NOT_YET_VALID', 'the presentation is not yet valid');
  if (now > until)
    throw new RefusedError('EXPIRED', `the presentation expired at ${formatTime(Number(until))}`);
}
