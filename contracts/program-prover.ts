/** Runs the settlement and batch programs on JSON, so that any process can make any of the proofs. */
import { Field, Unconstrained, type JsonProof, type Proof, type VerificationKey } from 'o1js';
import type { StructOf } from '../src/core/struct.js';
import { InputError } from '../src/errors.js';
import { compileOnce, type CompileOptions } from './compile.js';
import { placeholderProof, type KeyedProof } from './side-loading.js';

export interface ProveOptions extends CompileOptions {
  /** With `false`, the checks run and the proof is a placeholder. Default: `true`. */
  proofsEnabled?: boolean;
}

interface Methods<Statement, Leaf, Result> {
  leaf(statement: Statement, input: Unconstrained<Leaf>): Promise<Result>;
  merge(
    statement: Statement,
    left: Proof<Statement, void>,
    right: Proof<Statement, void>,
  ): Promise<Result>;
}

/** A ZkProgram that builds a tree. o1js's inferred type cannot be written to a declaration file. */
export interface RecursiveProgram<Statement, Leaf> extends Methods<
  Statement,
  Leaf,
  { proof: Proof<Statement, void> }
> {
  publicInputType: StructOf<Statement>;
  rawMethods: Methods<Statement, Leaf, void>;
  Proof: { fromJSON(json: JsonProof): Promise<Proof<Statement, void>> };
  compile(options: CompileOptions): Promise<{ verificationKey: VerificationKey }>;
  analyzeMethods(): Promise<Record<'leaf' | 'merge', { rows: number }>>;
}

export class ProgramProver<Statement, Leaf> {
  constructor(
    private readonly program: RecursiveProgram<Statement, Leaf>,
    private readonly pinnedHash: string,
    private readonly join: (left: Statement, right: Statement) => Statement,
  ) {}

  async compile(options: CompileOptions = {}): Promise<VerificationKey> {
    const { program } = this;
    return (await compileOnce(program, options, (all) => program.compile(all))).verificationKey;
  }

  statementOf(fields: readonly string[]): Statement {
    return this.program.publicInputType.fromFields(fields.map((field) => Field(field)));
  }

  leaf(statement: Statement, input: Leaf, options: ProveOptions): Promise<KeyedProof> {
    return this.run(statement, options, (methods) =>
      methods.leaf(statement, Unconstrained.from(input)),
    );
  }

  async merge(left: KeyedProof, right: KeyedProof, options: ProveOptions): Promise<KeyedProof> {
    const first = await this.program.Proof.fromJSON(left.proof);
    const second = await this.program.Proof.fromJSON(right.proof);
    const statement = this.join(first.publicInput, second.publicInput);
    return this.run(statement, options, (methods) => methods.merge(statement, first, second));
  }

  /** Proves each leaf and merges them, one proof after another. */
  async tree<Input>(
    inputs: readonly Input[],
    prove: (input: Input, options: ProveOptions) => Promise<KeyedProof>,
    options: ProveOptions,
  ): Promise<KeyedProof> {
    if (inputs.length === 0) throw new InputError('NOTHING_TO_PROVE', 'there is nothing to prove');
    let merged = await prove(inputs[0], options);
    for (const input of inputs.slice(1)) {
      merged = await this.merge(merged, await prove(input, options), options);
    }
    return merged;
  }

  private async run(
    statement: Statement,
    options: ProveOptions,
    call: <Result>(methods: Methods<Statement, Leaf, Result>) => Promise<Result>,
  ): Promise<KeyedProof> {
    if (options.proofsEnabled === false) {
      await call(this.program.rawMethods);
      const proof = await placeholderProof(this.program.publicInputType.toFields(statement));
      return { proof, verificationKey: { data: '', hash: this.pinnedHash } };
    }
    const { data, hash } = await this.compile(options);
    const { proof } = await call(this.program);
    return { proof: proof.toJSON(), verificationKey: { data, hash: hash.toString() } };
  }
}
