import { Field } from 'o1js';
import { toFields } from '../core/hash.js';
import { formatTime, toTime, type TimeLike } from '../core/time.js';
import { claimAt, type Claim } from '../credential/claims.js';
import { AttestaError, RefusedError } from '../errors.js';
import type { SpecTypes } from '../spec/spec.js';
import { cast, encode } from '../spec/types/values.js';
import { assertHasMessage, hashAudience } from './request/audience.js';
import type { AnyRequest, CompositeRequest } from './composition/composite-request.js';
import { compositionChecker, extend } from './composition/program.js';
import type { NullifierStore } from './stores/nullifier-store.js';
import type { Presentation } from './presentation.js';
import type { CompileOptions, VerificationKeyLike } from './provers/prover.js';
import { proverFor } from './provers/prover-for.js';
import type { RegistryView } from './request/registry-view.js';
import { assertPinnedKey, type PresentationRequest } from './request/request.js';
import { hashOutputs, type Statement } from './circuit/statement.js';
import { viewOf } from './request/trust.js';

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
export function verify<T extends SpecTypes>(
  request: PresentationRequest<T>,
  presentation: Presentation,
  options?: VerifyOptions,
): Promise<Verified<T['outputs']>>;
export function verify(
  request: CompositeRequest,
  presentation: Presentation,
  options?: VerifyOptions,
): Promise<Verified<unknown[]>>;
export async function verify(
  request: AnyRequest,
  presentation: Presentation,
  options: VerifyOptions = {},
): Promise<Verified> {
  const outputs = checkStatement(request, presentation, options);
  const checker =
    'parts' in request ? compositionChecker : proverFor(request.spec, request.offChainOnly);
  const key = options.verificationKey ?? (await checker.verificationKey(options));
  assertPinnedKey(request, key);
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
  request: AnyRequest,
  presentation: Presentation,
  options: Pick<VerifyOptions, 'registry' | 'at'>,
): Claim {
  const { statement } = presentation;
  checkBinding(request, statement);
  checkRoots(statement, viewOf(request.trust, options.registry));
  checkWindow(statement, request.lifetime, toTime(options.at ?? Date.now(), 'at'));
  try {
    const { outputs, hash } = commitToOutputs(request, presentation.outputs as Claim);
    if (hash.toBigInt() === statement.outputsHash.toBigInt()) return outputs;
  } catch (error) {
    if (!(error instanceof AttestaError)) throw error;
  }
  throw new RefusedError('OUTPUTS_MISMATCH', 'the outputs are not those that were proved');
}

export function checkBinding(request: AnyRequest, statement: Statement): void {
  assertHasMessage(request.audience);
  const { audience, scope } = hashAudience(request.audience, request.scope);
  const inputsHash = 'parts' in request ? request.inputsHashFor(statement) : request.inputsHash;
  const expectations: [Field, Field, string][] = [
    [statement.audience, audience, 'audience'],
    [statement.inputsHash, inputsHash, 'Spec or other public inputs'],
    [statement.scope, scope, 'scope'],
    [statement.nonce, Field(request.nonce), 'request (its nonce differs)'],
  ];
  for (const [found, expected, name] of expectations) {
    if (found.toBigInt() !== expected.toBigInt()) {
      throw new RefusedError('REQUEST_MISMATCH', `the presentation was made for another ${name}`);
    }
  }
}

function checkRoots(statement: Statement, view: RegistryView): void {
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
}

/** Keeps only what the Spec reveals, so that nothing unproved can ride along. */
function commitToOutputs(
  request: AnyRequest,
  claimed: Claim | undefined,
): { outputs: Claim; hash: Field } {
  if ('parts' in request) {
    const parts = request.parts.map((part, index) =>
      commitToOutputs(part, claimAt(claimed ?? null, [`${index}`])),
    );
    return {
      outputs: parts.map(({ outputs }) => outputs),
      hash: parts.reduce((chain, { hash }) => extend(chain, [hash]), Field(0)),
    };
  }
  const { type } = request.spec.data;
  const outputs = cast(type, claimed, ['outputs']);
  return { outputs, hash: hashOutputs(toFields(encode(type, outputs))) };
}

function checkWindow(statement: Statement, lifetime: number, now: number): void {
  const [from, until] = [statement.validFrom.toBigInt(), statement.validUntil.toBigInt()];
  if (until - from > lifetime * 1000) {
    throw new RefusedError('REQUEST_MISMATCH', "the presentation outlasts the request's lifetime");
  }
  if (now < from) throw new RefusedError('NOT_YET_VALID', 'the presentation is not yet valid');
  if (now > until)
    throw new RefusedError('EXPIRED', `the presentation expired at ${formatTime(Number(until))}`);
}
