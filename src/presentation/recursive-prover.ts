import { Unconstrained, ZkProgram } from 'o1js';
import type { CheckedSpec } from '../spec/spec.js';
import { constrainPresentation, type PresentationWitness } from './circuit.js';
import { oneAtATime, type Prover } from './prover.js';
import { RecursiveProgram } from './recursive-program.js';
import { Statement } from './statement.js';

export function programName(spec: CheckedSpec): string {
  return `attesta-${spec.hash.toString(16).padStart(62, '0').slice(0, 32)}`;
}

/** A Spec as a ZkProgram, whose proofs zkApps and other programs can verify. */
export function recursiveProver(spec: CheckedSpec): Prover {
  const program = ZkProgram({
    name: programName(spec),
    publicInput: Statement,
    methods: {
      present: {
        privateInputs: [Unconstrained<PresentationWitness>],
        method: (statement: Statement, witness: Unconstrained<PresentationWitness>) =>
          constrainPresentation(spec, statement, () => witness.get()),
      },
    },
  });
  const keys = new RecursiveProgram(program);
  return {
    compile: (options) => keys.compile(options),
    verificationKey: (options) => keys.verificationKey(options),
    verify: (presentation, key) => keys.verify(presentation, key),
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
