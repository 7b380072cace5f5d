import { Unconstrained, verify, ZkProgram } from 'o1js';
import { checkPicklesKey } from '../../core/key-data.js';
import { checkedProof } from '../../core/proof-text.js';
import type { CheckedSpec } from '../../spec/spec.js';
import { constrainPresentation, type PresentationWitness } from '../circuit/circuit.js';
import type { Presentation } from '../presentation.js';
import { ProgramKeys } from './program-keys.js';
import { oneAtATime, programName, type Prover, type VerificationKeyLike } from './prover.js';
import { Statement } from '../circuit/statement.js';

/** A Spec as a ZkProgram, whose proofs zkApps and other programs can verify. */
export function recursiveProver(spec: CheckedSpec): Prover {
  const program = ZkProgram({
    name: programName(spec),
    publicInput: Statement,
    methods: {
      present: {
        privateInputs: [Unconstrained<PresentationWitness>],
        method: async (statement: Statement, witness: Unconstrained<PresentationWitness>) =>
          constrainPresentation(spec, statement, () => witness.get()),
      },
    },
  });
  const keys = new ProgramKeys(program);
  return {
    compile: (options) => keys.compile(options),
    verificationKey: (options) => keys.verificationKey(options),
    verify: verifyRecursive,
    async prove(statement, witness, options) {
      await keys.compile(options);
      const { proof } = await oneAtATime(() =>
        program.present(statement, Unconstrained.from(witness)),
      );
      const { maxProofsVerified, proof: data } = proof.toJSON();
      return { system: 'pickles', maxProofsVerified, data };
    },
  };
}

export async function verifyRecursive(
  presentation: Presentation,
  key: VerificationKeyLike,
): Promise<boolean> {
  checkPicklesKey(key);
  if (presentation.proof.system !== 'pickles') return false;
  // o1js throws, rather than answers, for some invalid proofs.
  return oneAtATime(async () => verify(checkedProof(presentation.toJsonProof()), key.data)).catch(
    () => false,
  );
}
