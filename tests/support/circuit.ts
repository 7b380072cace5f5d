import { Proof, Provable, Signature, Undefined, type PrivateKey } from 'o1js';
import { authorize, type Authorized } from '../../src/presentation/authorize.js';
import { constrainPresentation } from '../../src/presentation/circuit/circuit.js';
import { gatherEvidence, type EvidenceOptions } from '../../src/presentation/evidence.js';
import { ownerMessage, toSigner } from '../../src/presentation/circuit/owner.js';
import { Presentation } from '../../src/presentation/presentation.js';
import type { PresentationRequest } from '../../src/presentation/request/request.js';
import { Statement } from '../../src/presentation/circuit/statement.js';
import type { CheckedSpec } from '../../src/spec/spec.js';
import './chain-speed.js';

/** An honest statement and witness, for a test to tamper with. */
export function honestWitness(
  request: PresentationRequest,
  owner: PrivateKey,
  options: EvidenceOptions,
) {
  return authorize(request, gatherEvidence(request, owner.toPublicKey(), options), toSigner(owner));
}

/** Signs a changed statement again, as a dishonest owner would. */
export function signAgain({ statement, witness }: Authorized, key: PrivateKey) {
  witness.owner.signature = Signature.create(key, ownerMessage(statement));
}

/** Runs a Spec's circuit with its constraints checked, with no early check and no proof. */
export function runCircuit(spec: CheckedSpec, { statement, witness }: Authorized) {
  return Provable.runAndCheck(() =>
    constrainPresentation(
      spec,
      Provable.witness(Statement, () => statement),
      () => witness,
    ),
  );
}

let dummyProof: Promise<string> | undefined;

/** A presentation with a true statement and a dummy proof, for chains that run with proofs off. */
export async function unprovedPresentation(
  request: PresentationRequest,
  owner: PrivateKey,
  options: EvidenceOptions,
) {
  const evidence = gatherEvidence(request, owner.toPublicKey(), options);
  const { statement, witness } = await authorize(request, evidence, toSigner(owner));
  class Dummy extends Proof<undefined, undefined> {
    static override publicInputType = Undefined;
    static override publicOutputType = Undefined;
  }
  dummyProof ??= Dummy.dummy(undefined, undefined, 0).then((proof) => proof.toJSON().proof);
  const proof = { system: 'pickles', maxProofsVerified: 0, data: await dummyProof } as const;
  const opening = { owner: witness.owner.key, blinding: witness.owner.blinding };
  return new Presentation(statement, evidence.outputs, proof, opening);
}
