/** The types of the settlement and batch programs. */
import type { JsonProof, Proof, Unconstrained, VerificationKey } from 'o1js';
import type { CompileOptions } from '../../src/core/compile-once.js';
import type { StructOf } from '../../src/core/struct.js';

export type Proved<Statement> = { proof: Proof<Statement, void> };
type Leaf<Statement, Input, Result> = (of: Statement, on: Unconstrained<Input>) => Promise<Result>;
type Merge<Statement, Result> = (
  of: Statement,
  left: Proof<Statement, void>,
  right: Proof<Statement, void>,
) => Promise<Result>;

/** A ZkProgram, whose inferred type cannot be written to a declaration file. */
export interface LeafProgram<Statement, Input> {
  publicInputType: StructOf<Statement>;
  leaf: Leaf<Statement, Input, Proved<Statement>>;
  rawMethods: { leaf: Leaf<Statement, Input, void> };
  compile(options: CompileOptions): Promise<{ verificationKey: VerificationKey }>;
}

export type RecursiveProgram<Statement, Input> = LeafProgram<Statement, Input> & {
  merge: Merge<Statement, Proved<Statement>>;
  rawMethods: { merge: Merge<Statement, void> };
  Proof: { fromJSON(json: JsonProof): Promise<Proof<Statement, void>> };
};
