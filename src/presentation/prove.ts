import { limitGarbage } from '#platform';
import { toPublicKey, type AddressLike, type PrivateKeyLike } from '../core/keys.js';
import type { SpecTypes } from '../spec/spec.js';
import { authorize } from './authorize.js';
import { gatherEvidence, type EvidenceOptions } from './evidence.js';
import { toSigner, type OwnerSigner } from './circuit/owner.js';
import { Presentation } from './presentation.js';
import type { CompileOptions } from './provers/prover.js';
import { proverFor } from './provers/prover-for.js';
import type { PresentationRequest } from './request/request.js';

export type ProveStep = 'signing' | 'compiling' | 'proving';

export interface ProveOptions<T extends SpecTypes = SpecTypes>
  extends EvidenceOptions<T>, CompileOptions {
  /** A wallet, or the private key itself. */
  owner: OwnerSigner | PrivateKeyLike;
  /** Called as each step begins, and awaited. */
  onStep?(step: ProveStep): void | Promise<void>;
}

/** Proves a request. A false statement is refused before anything is signed or compiled. */
export async function prove<T extends SpecTypes>(
  request: PresentationRequest<T>,
  options: ProveOptions<NoInfer<T>>,
): Promise<Presentation<T['outputs']>> {
  const signer = toSigner(options.owner);
  const owner = toPublicKey(await signer.getAddress(), "the owner's address");
  const evidence = gatherEvidence(request, owner, options);
  await options.onStep?.('signing');
  const { statement, witness } = await authorize(request, evidence, signer);
  const prover = proverFor(request.spec, request.offChainOnly);
  await options.onStep?.('compiling');
  await prover.compile(options);
  await options.onStep?.('proving');
  const proof = await prover.prove(statement, witness, options);
  limitGarbage();
  return new Presentation(statement, evidence.outputs, proof, {
    owner,
    blinding: witness.owner.blinding,
  });
}

/** What `prove` would reveal, or the error that it would throw. Nothing is signed or compiled. */
export function preview<T extends SpecTypes>(
  request: PresentationRequest<T>,
  options: EvidenceOptions<NoInfer<T>> & { owner: AddressLike },
): T['outputs'] {
  return gatherEvidence(request, toPublicKey(options.owner, 'the owner'), options).outputs;
}
