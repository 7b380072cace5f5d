import type { VerificationKey } from 'o1js';
import { InputError, RefusedError } from '../../errors.js';
import { assertComposable, CompositeRequest } from './composite-request.js';
import { compositeStatement, compositionChecker, proveComposite, type Part } from './program.js';
import { Presentation, type OwnerOpening } from '../presentation.js';
import type { CompileOptions } from '../provers/prover.js';
import type { PresentationRequest } from '../request/request.js';
import { checkBinding } from '../verify.js';

export interface Answered {
  request: PresentationRequest;
  /** As `prove` returned it, with its `opening`. */
  presentation: Presentation;
}

/**
 * Merges presentations of one owner, for one audience, into one proof that does not show the owner.
 * Its outputs are the list of the parts' outputs, and its nullifier is the first part's.
 */
export async function composeAttestation(
  answered: readonly Answered[],
  options?: CompileOptions,
): Promise<{ request: CompositeRequest; presentation: Presentation<unknown[]> }> {
  const requests = answered.map(({ request }) => request);
  assertComposable(requests);
  answered.forEach(({ request, presentation }) => checkBinding(request, presentation.statement));
  const openings = answered.map(({ presentation }) => openingOf(presentation));
  if (openings.some(({ owner }) => !owner.equals(openings[0].owner).toBoolean())) {
    throw new RefusedError('OWNER_MISMATCH', 'the parts have different owners');
  }

  const request = await CompositeRequest.of(requests, options);
  const parts = answered.map(({ presentation }, index): Part => {
    const { data, hash } = request.keys[index];
    const keyed = {
      proof: presentation.toJsonProof(),
      verificationKey: { data, hash: hash.toString() },
    };
    return { statement: presentation.statement, keyed, opening: openings[index] };
  });
  const statement = compositeStatement(parts);
  if (statement.validUntil.toBigInt() < statement.validFrom.toBigInt()) {
    throw new RefusedError(
      'EXPIRED',
      'the parts are never valid at the same time; prove the older ones again',
    );
  }
  if (statement.inputsHash.toBigInt() !== request.inputsHashFor(statement).toBigInt()) {
    throw new RefusedError(
      'REGISTRY_CHANGED',
      'the parts rest on different states of the registry; prove them again',
    );
  }
  const outputs = answered.map(({ presentation }) => presentation.outputs);
  return {
    request,
    presentation: new Presentation(statement, outputs, await proveComposite(parts, options)),
  };
}

/** The key that a policy pins to accept composites. */
export async function compileComposition(
  options?: CompileOptions,
): Promise<{ verificationKey: VerificationKey }> {
  return { verificationKey: await compositionChecker.verificationKey(options) };
}

function openingOf({ opening }: Presentation): OwnerOpening {
  if (opening !== undefined) return opening;
  throw new InputError(
    'COMPOSITION_INVALID',
    'a part lacks its opening, which the JSON form leaves out; only its owner can compose it',
  );
}
