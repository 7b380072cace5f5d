import { limitGarbage } from '#platform';
import type { PublicKey } from 'o1js';
import { toPublicKey, type AddressLike, type PrivateKeyLike } from '../core/keys.js';
import type { SpecTypes } from '../spec/spec.js';
import { authorize } from './authorize.js';
import { gatherEvidence, type Evidence, type EvidenceOptions } from './evidence.js';
import { toSigner, type OwnerSigner } from './circuit/owner.js';
import { newCredentialWarning } from './new-credential.js';
import { Presentation } from './presentation.js';
import type { CompileOptions } from './provers/prover.js';
import { proverFor } from './provers/prover-for.js';
import { assertPinnedKey, type PresentationRequest } from './request/request.js';

export type ProveStep = 'signing' | 'compiling' | 'proving';

export interface ProveOptions<T extends SpecTypes = SpecTypes>
  extends EvidenceOptions<T>, CompileOptions {
  /** A wallet, or the private key itself. */
  owner: OwnerSigner | PrivateKeyLike;
  /** Called as each step begins, and awaited. */
  onStep?(step: ProveStep): void | Promise<void>;
  /** Called before anything is signed, and awaited; throw to stop. Default: `console.warn`. */
  onWarning?(warning: string): void | Promise<void>;
  /** Waits until every credential is a minute old, so that the presentation does not show it is new. */
  hideNewCredential?: boolean;
}

/** Proves a request. A false statement is refused before anything is signed or compiled. */
export async function prove<T extends SpecTypes>(
  request: PresentationRequest<T>,
  options: ProveOptions<NoInfer<T>>,
): Promise<Presentation<T['outputs']>> {
  const signer = toSigner(options.owner);
  const owner = toPublicKey(await signer.getAddress(), "the owner's address");
  const evidence = await timelyEvidence(request, owner, options);
  await options.onStep?.('signing');
  const { statement, witness } = await authorize(request, evidence, signer);
  const prover = proverFor(request.spec, request.offChainOnly);
  await options.onStep?.('compiling');
  assertPinnedKey(request, await prover.compile(options));
  await options.onStep?.('proving');
  const proof = await prover.prove(statement, witness, options);
  limitGarbage();
  return new Presentation(statement, evidence.outputs, proof, {
    owner,
    blinding: witness.owner.blinding,
  });
}

async function timelyEvidence(
  request: PresentationRequest,
  owner: PublicKey,
  options: Omit<ProveOptions, 'owner'>,
): Promise<Evidence> {
  const evidence = gatherEvidence(request, owner, options);
  if (evidence.newUntil === undefined) return evidence;
  if (options.hideNewCredential) {
    // The random part keeps the start from being the credential's own, which its issuer knows.
    await waitUntil(evidence.newUntil + 1000 + 4000 * Math.random());
    return gatherEvidence(request, owner, options);
  }
  const warning = newCredentialWarning(evidence) as string;
  if (options.onWarning) await options.onWarning(warning);
  else console.warn(`attesta: warning: ${warning}`);
  // The issuer's clock may be ahead, and a verifier refuses a presentation before its start.
  await waitUntil(evidence.validFrom);
  return evidence;
}

async function waitUntil(time: number): Promise<void> {
  const wait = time - Date.now();
  if (wait > 0) await new Promise((resolve) => setTimeout(resolve, wait));
}

/** What `prove` would reveal, or the error that it would throw. Nothing is signed or compiled. */
export function preview<T extends SpecTypes>(
  request: PresentationRequest<T>,
  options: EvidenceOptions<NoInfer<T>> & { owner: AddressLike },
): T['outputs'] {
  return gatherEvidence(request, toPublicKey(options.owner, 'the owner'), options).outputs;
}
